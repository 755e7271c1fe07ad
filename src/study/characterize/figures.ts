// The figures of a device: the name by which a mask limits each, its unit, and where the results hold it.
import { BANDWIDTH, type Dimension, DRIFT, FREQUENCY_OFFSET, PEAKING, TIME } from '../../scenario/units.ts';
import { formatNs } from '../../support/text.ts';
import type { Reading } from '../../verdict/masks/figure.ts';
import {
  type DeviceResult,
  type Errors,
  errorKey,
  type Gain,
  type Holdover,
  type Quantity,
  quantities,
} from './schema.ts';

export type Findings = Omit<DeviceResult, 'verdicts' | 'scenario'>;

export interface Figure {
  readonly name: string;
  readonly title: string;
  /** Of its limit in a mask. A reading is in the base unit of this. */
  readonly dimension: Dimension;
  format(value: number): string;
  /** Undefined if it does not apply to the device. */
  read(device: Findings): Reading | undefined;
}

/** A peaking, or an uncertainty of one, that is smaller than this is not worth a word. */
export const NOTABLE_DB = 0.05;

const rounded =
  (unit: string, by = 1) =>
  (value: number) =>
    `${Number((value / by).toPrecision(3))} ${unit}`;
const SHARE: Dimension = { noun: 'a share', example: '20%', units: { '%': [0] }, format: (value) => `${value}%` };
const HERTZ = { dimension: BANDWIDTH, format: (hz: number) => `${Number(hz.toPrecision(4))} Hz` };
const DECIBELS = { dimension: PEAKING, format: (db: number) => `${db.toFixed(2)} dB` };
const SECONDS = { dimension: TIME, format: rounded('s', 1e9) };
const NANOSECONDS = {
  dimension: TIME,
  format: (ns: number) => (Math.abs(ns) < 100 ? `${ns.toFixed(2)} ns` : formatNs(ns)),
};

export const ERRORS = {
  time: { title: 'time sent on', ...NANOSECONDS },
  clock: { title: 'clock', ...NANOSECONDS },
  rateRatio: {
    title: 'rate ratio sent on',
    dimension: FREQUENCY_OFFSET,
    format: (ppm: number) => `${ppm.toFixed(4)} ppm`,
  },
  drift: { title: 'drift sent on', dimension: DRIFT, format: (ppmPerS: number) => `${ppmPerS.toFixed(4)} ppm/s` },
};

export const CONDITIONS = [
  { prefix: '', title: 'steady', of: ({ generation }: Findings) => generation },
  { prefix: 'drifting.', title: 'drifting', of: ({ generation }: Findings) => generation?.drifting },
  { prefix: 'temperature.', title: 'own cycle', of: ({ generation }: Findings) => generation?.temperature },
];

const valueOr = (value: number | undefined, part: { why?: string } | undefined, by = 1): Reading | undefined =>
  value !== undefined ? { value: value * by } : part?.why ? { why: part.why } : undefined;

const STATISTICS = {
  mean: (errors: Errors, of: Quantity) => errors[errorKey(of, 'Mean')],
  sd: (errors: Errors, of: Quantity) => errors[errorKey(of, 'Sd')],
  maxAbs(errors: Errors, of: Quantity) {
    const [min, max] = [errors[errorKey(of, 'Min')], errors[errorKey(of, 'Max')]];
    return min === undefined || max === undefined ? undefined : Math.max(max, -min);
  },
};

const errorFigures = CONDITIONS.flatMap((condition) =>
  quantities.flatMap((of) =>
    Object.entries(STATISTICS).map(
      ([statistic, pick]): Figure => ({
        ...ERRORS[of],
        name: `${condition.prefix}${of}.${statistic}`,
        title: `${ERRORS[of].title}, ${condition.title}, ${statistic === 'maxAbs' ? 'max abs' : statistic}`,
        read(device) {
          const { generation } = device;
          const errors = generation?.result === 'not-settled' ? generation : condition.of(device);
          return errors && valueOr(pick(errors, of), errors);
        },
      }),
    ),
  ),
);

const gainFigures = (prefix: string, title: string, of: (device: Findings) => Partial<Gain> | undefined): Figure[] => [
  {
    ...HERTZ,
    name: `${prefix}bandwidth`,
    title: `bandwidth of ${title}`,
    read(device) {
      const gain = of(device);
      const { bandwidthAboveHz: above, bandwidthBelowHz: below } = gain ?? {};
      if ((above ?? below) === undefined) return valueOr(gain?.bandwidthHz, gain);
      return { above, below, why: `the bandwidth of ${title} is outside the band that was measured` };
    },
  },
  {
    ...DECIBELS,
    name: `${prefix}peaking`,
    title: `peaking of ${title}`,
    read(device) {
      const reading = valueOr(of(device)?.peakingDb, of(device));
      return reading && { ...reading, uncertainty: of(device)?.peakingUncertaintyDb };
    },
  },
];

const stepFigure = (
  step: 'phaseStep' | 'frequencyStep',
  name: string,
  key: 'overshootPercent' | 'peakNs' | 'settlingS',
  unit: Pick<Figure, 'dimension' | 'format'>,
): Figure => ({
  ...unit,
  name: `${step}.${name}`,
  title: `${step.replace('Step', ' step')}, ${name}`,
  read: ({ response }) => valueOr(response?.[step][key], response?.[step], unit === SECONDS ? 1e9 : 1),
});

const LEAVES_LIMIT = { why: 'the clock leaves the limit again at rest, so it has no time to lock' };

const held = (holdover: Holdover | undefined): Reading | undefined =>
  holdover?.atLeastS === undefined ? valueOr(holdover?.withinS, holdover, 1e9) : { above: holdover.atLeastS * 1e9 };

export const FIGURES: readonly Figure[] = [
  ...gainFigures('', 'the clock', ({ transfer }) => transfer),
  ...gainFigures('sent.', 'the time sent on', ({ transfer }) => transfer?.sent),
  {
    ...SECONDS,
    name: 'lock',
    title: 'time to lock',
    read: ({ response }) => valueOr(response?.lockS, response && LEAVES_LIMIT, 1e9),
  },
  stepFigure('phaseStep', 'overshoot', 'overshootPercent', {
    dimension: SHARE,
    format: (share) => `${share.toFixed(1)}%`,
  }),
  stepFigure('phaseStep', 'settling', 'settlingS', SECONDS),
  stepFigure('frequencyStep', 'peak', 'peakNs', NANOSECONDS),
  stepFigure('frequencyStep', 'settling', 'settlingS', SECONDS),
  { ...SECONDS, name: 'holdover', title: 'holdover, steady', read: ({ holdover }) => held(holdover) },
  {
    ...SECONDS,
    name: 'temperature.holdover',
    title: 'holdover, own cycle',
    read: ({ holdover }) => held(holdover?.temperature),
  },
  ...errorFigures,
];

/** Such as `1.634 Hz`, or `over 300 s` for a bound. */
export function formatReading({ format }: Figure, reading: Reading | undefined): string {
  if (!reading) return '-';
  const { value, uncertainty = 0, above, below } = reading;
  if (value !== undefined) return format(value) + (uncertainty < NOTABLE_DB ? '' : ` ± ${uncertainty.toFixed(2)}`);
  return above !== undefined ? `over ${format(above)}` : below !== undefined ? `under ${format(below)}` : 'unknown';
}
