// The scenario keys that describe an oscillator, and the named oscillators such as `xo`.
import * as z from 'zod';
import { DATE_ORDERS } from '../../formats/table/types.ts';
import { LIMITS, MAX_MODEL_NS } from '../limits.ts';
import { type Dimension, DRIFT, FREQUENCY_OFFSET, HEATING_RATE, SENSITIVITY, TEMPERATURE } from '../units.ts';
import { distribution } from './distribution.ts';
import {
  expecting,
  flag,
  integer,
  list,
  mapping,
  modelTime,
  number,
  quantity,
  text,
  variants,
  word,
} from './fields.ts';

/** McCall's (2023) crystal in its temperature cycle, which spans ±6.1 ppm, with its curve scaled by `share`. */
const crystal = (share: number): OscillatorTerm => ({
  type: 'temperature-cycle',
  min: '-20C',
  max: '85C',
  ramp: '125s',
  hold: '30s',
  curve: [0.00012 * share, -0.01005 * share, -0.0305 * share, 5.73845 * share],
  position: 'random',
});

/**
 * The `xo` is McCall's. The other two are assumptions: the same curve in the same cycle, reduced by compensation to
 * ±0.5 ppm, and by an oven to ±10 ppb. None has noise, ageing or an offset from calibration.
 */
export const NAMED_OSCILLATORS = {
  ideal: [],
  xo: [crystal(1)],
  tcxo: [crystal(0.5 / 6.1)],
  ocxo: [crystal(0.01 / 6.1)],
} as const satisfies Record<string, readonly OscillatorTerm[]>;

type OscillatorName = keyof typeof NAMED_OSCILLATORS;

export const MAX_PPM = 10_000;
export const TEMPERATURE_RANGE_C = [-273, 500] as const;
export const MAX_K_PER_S = 1000;

const temperature = quantity(TEMPERATURE, ...TEMPERATURE_RANGE_C);
const coefficient = number(-MAX_PPM, MAX_PPM);
const curve = z
  .tuple([coefficient, coefficient, coefficient, coefficient], expecting('four numbers, [a, b, c, d]'))
  .prefault([0.00012, -0.01005, -0.0305, 5.73845])
  .describe('The crystal: its offset in ppm is aT³ + bT² + cT + d, at T °C.');

export const sensitivity = quantity(SENSITIVITY, -1000, 1000)
  .prefault('1ppm/K')
  .describe('The change of frequency with temperature.');

const points = (min: number, max: number) => list(number(min, max), 1, LIMITS.tracePoints).optional();

export const FREQUENCY: Dimension = {
  noun: 'a frequency',
  example: '10MHz (Hz, kHz, MHz or GHz)',
  units: { Hz: [0], kHz: [3], MHz: [6], GHz: [9] },
  format: (hz) => `${hz}Hz`,
};

export const TRACE_FILE_KEYS = [
  'file',
  'column',
  'timeColumn',
  'timeUnit',
  'dateOrder',
  'interval',
  'channel',
  'unit',
  'nominalFrequency',
  'decimal',
] as const;

const column = z
  .union([integer(1, 1000), z.string()], expecting("a column's heading, or its number from 1"))
  .optional();

const trace = {
  file: text(4096)
    .optional()
    .describe('A log or CSV file, relative to the scenario file. Its first reading is the start of the run.'),
  column: column.describe('The heading or number of the column of values, if the file has several.'),
  timeColumn: column.describe('The heading or number of the column of times, where the file leaves it in doubt.'),
  timeUnit: word('ns', 'us', 'ms', 's', 'min', 'h', 'd')
    .optional()
    .describe('The unit of the times. By default that of the heading, or s.'),
  dateOrder: word(...DATE_ORDERS)
    .optional()
    .describe('The order of day, month and year, where the file leaves it in doubt.'),
  interval: modelTime(1).optional().describe('The time between rows, in place of any times in the file.'),
  channel: text(200).optional().describe('Keeps only the rows of this sensor or source, in a file that mixes several.'),
  decimal: word('point', 'comma').optional().describe('The decimal mark, where the file leaves it in doubt.'),
  repeat: flag().prefault(false).describe('Starts again after the last point. Otherwise the last value holds.'),
  timesS: points(0, MAX_MODEL_NS / 1e9).describe('In place of a file: times in seconds from the start of the run.'),
};

const term = variants('type', [
  mapping({
    type: word('constant'),
    offset: distribution(FREQUENCY_OFFSET, -MAX_PPM, MAX_PPM).describe('Drawn once for each node.'),
  }).describe('A frequency offset that never changes.'),
  mapping({
    type: word('temperature-cycle'),
    min: temperature.prefault('-20C').describe('The lowest temperature.'),
    max: temperature.prefault('85C').describe('The highest temperature.'),
    ramp: modelTime(1e6).prefault('125s').describe('The time from one extreme to the other.'),
    hold: modelTime().prefault('30s').describe('The time at each extreme.'),
    curve,
    position: z
      .union([word('random'), modelTime()], expecting('random, or a time with a unit, such as 125s'))
      .prefault('random')
      .describe('Where in the cycle the run starts, from the start of the rising ramp.'),
  }).describe('A crystal in a repeating temperature cycle (McCall 2023).'),
  mapping({
    type: word('sinusoid'),
    amplitude: distribution(FREQUENCY_OFFSET, 0, MAX_PPM)
      .prefault({ uniform: ['45ppm', '50ppm'] })
      .describe('The largest frequency offset. Drawn once for each node.'),
    maxDrift: quantity(DRIFT, 0, MAX_PPM).prefault('3ppm/s').describe('The largest drift, which sets the period.'),
  }).describe('A frequency offset that is a sinusoid, with a random phase (Garner 2020).'),
  mapping({
    type: word('heating'),
    at: modelTime().prefault('20s').describe('When heating begins, from the start of the run.'),
    for: modelTime(1).prefault('20s').describe('How long it lasts. The temperature then stays.'),
    rate: distribution(HEATING_RATE, -MAX_K_PER_S, MAX_K_PER_S)
      .prefault('3K/s')
      .describe('Negative cools. Drawn once for each node.'),
    sensitivity,
  }).describe('A steady change of temperature (Scheiterer et al. 2008).'),
  mapping({
    type: word('white-noise', 'flicker-noise', 'random-walk-noise'),
    allanDeviation: number(0, 1e-4).describe('The Allan deviation at 1 s, such as 1e-9.'),
  }).describe('Frequency noise.'),
  mapping({
    type: word('frequency-trace'),
    ...trace,
    unit: word('ppm', 'ppb', 'fraction', 'Hz', 'kHz', 'MHz')
      .optional()
      .describe('The unit of the values. By default that of the heading.'),
    nominalFrequency: quantity(FREQUENCY, 1e-3, 1e12).optional().describe('What readings in Hz are an offset from.'),
    valuesPpm: points(-MAX_PPM, MAX_PPM).describe('In place of a file: the frequency offset at each time.'),
  }).describe('Measured frequency offsets, joined by straight lines.'),
  mapping({
    type: word('temperature-trace'),
    ...trace,
    unit: word('C', 'K', 'F').optional().describe('The unit of the values. By default that of the heading, or C.'),
    curve,
    valuesC: points(...TEMPERATURE_RANGE_C).describe('In place of a file: the temperature at each time.'),
  }).describe('Measured temperatures, joined by straight lines, of a crystal.'),
]).meta({ id: 'oscillatorTerm' });

export const oscillatorOr = <const Words extends readonly [string, ...string[]]>(...words: Words) =>
  z.union(
    [word(...words), term, list(term, 0, LIMITS.oscillatorTerms)],
    expecting(`${words.join(', ')}, a term such as { type: constant, offset: 50ppm }, or a list of terms`, words),
  );

export type OscillatorTerm = z.output<typeof term>;
export type TraceTerm = Extract<OscillatorTerm, { repeat: boolean }>;
export type OscillatorDocument = OscillatorName | OscillatorTerm | OscillatorTerm[];
