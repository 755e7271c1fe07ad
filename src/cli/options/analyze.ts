// The flags that say how to read a measurement file and which limits to hold it to.
import { type Command, Option } from 'commander';
import { loadMask } from '../../analyze/masks.ts';
import { type AnalyzeOptions, RUN_QUANTITIES } from '../../analyze/options.ts';
import { patternOf } from '../../formats/logs/pattern.ts';
import { type ColumnName, DATE_ORDERS } from '../../formats/table/types.ts';
import { UNITS_OF } from '../../formats/table/values/fields.ts';
import { TIME_UNITS } from '../../formats/table/values/units.ts';
import { FREQUENCY } from '../../scenario/schema/oscillator.ts';
import { amountOf, expectedOf, parseDurationNs } from '../../scenario/units.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import type { Mask } from '../../verdict/masks/mask.ts';
import { warn } from '../print/result.ts';

/** The parsed flags, under the names that Commander gives them. */
export interface AnalyzeFlags
  extends Pick<
    AnalyzeOptions,
    'column' | 'timeColumn' | 'timeUnit' | 'dateOrder' | 'unit' | 'decimal' | 'channel' | 'measure' | 'pattern'
  > {
  readonly mask?: readonly Mask[];
  readonly from?: number;
  readonly to?: number;
  readonly settle?: number;
  readonly tau?: readonly number[];
  readonly interval?: number;
  readonly timestamps?: number;
  readonly nominalFrequency?: number;
}

const columnName = (text: string): ColumnName => (/^\d+$/.test(text) ? Number(text) : text);
const seconds = (flag: string) => (text: string) => parseDurationNs(text, flag) / 1e9;

/** Refuses a repeated flag. Commander would keep only the last, so what the first one named would go unjudged. */
const once =
  <Value>(flag: string, parse: (text: string) => Value) =>
  (text: string, earlier?: Value): Value => {
    if (earlier !== undefined)
      warn(`${flag} ${text} replaces ${flag} ${earlier}, which is not read. Run the command for each`);
    return parse(text);
  };

function positiveNs(text: string, flag: string): number {
  const ns = parseDurationNs(text, flag);
  return ns > 0 ? ns : refuse(flag, mismatch('a time above zero', text));
}

function settleS(text: string): number {
  const ns = parseDurationNs(text, '--settle');
  return ns >= 0 ? ns / 1e9 : refuse('--settle', mismatch('a time of zero or more', text));
}

function hertz(text: string): number {
  const hz = amountOf(FREQUENCY, text);
  return hz > 0 ? hz : refuse('--nominal-frequency', mismatch(expectedOf(FREQUENCY), text));
}

/** The flags that say how to read a measurement, and what to hold it to. */
export function addAnalyzeOptions(command: Command): Command {
  const choice = (flags: string, help: string, choices: readonly string[]) => new Option(flags, help).choices(choices);
  return command
    .option(
      '--mask <name or file>',
      'exit with 1 unless this mask is met (may be repeated)',
      (name: string, earlier: Mask[] = []) => [...earlier, loadMask(name)],
    )
    .option(
      '--from <time>',
      "leave out what is earlier, counted from a file's first row or a capture's first PTP message",
      seconds('--from'),
    )
    .option('--to <time>', 'leave out what is later', seconds('--to'))
    .option(
      '--settle <time>',
      "what a verdict leaves out after a servo's first lock, if the log shows it (default: 60s, or half of the rest)",
      settleS,
    )
    .option('--tau <times>', 'the observation intervals, such as 1s,10s,100s', (text: string) =>
      text.split(',').map((tau) => positiveNs(tau, '--tau') / 1e9),
    )
    .addOption(choice('--measure <name>', 'what to analyze of a run (default: te)', RUN_QUANTITIES))
    .option(
      '--pattern <regex>',
      'read the lines that match, by the named groups value, and optionally time and source',
      patternOf,
    )
    .addOption(
      new Option(
        '--timestamps <period>',
        "the readings are a counter's timestamps of pulses with this period, such as 1s",
      )
        .argParser((text) => positiveNs(text, '--timestamps'))
        .conflicts('pattern'),
    )
    .option('--column <heading or number>', 'the column of readings', once('--column', columnName))
    .addOption(
      choice(
        '--unit <unit>',
        'the unit of the readings, which also tells phase from frequency',
        Object.keys({ ...UNITS_OF.phase, ...UNITS_OF.frequency }),
      ),
    )
    .option('--nominal-frequency <frequency>', 'what readings in Hz are an offset from, such as 10MHz', hertz)
    .option('--interval <time>', 'the time between rows, in place of any times in the file', (text: string) =>
      positiveNs(text, '--interval'),
    )
    .option('--time-column <heading or number>', 'the column of times', columnName)
    .addOption(choice('--time-unit <unit>', 'the unit of the times', Object.keys(TIME_UNITS)))
    .addOption(choice('--date-order <order>', 'the order of day, month and year', DATE_ORDERS))
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .option(
      '--channel <name>',
      'keep only the rows of this source, in a file that mixes several',
      once('--channel', String),
    );
}

export function analyzeOptionsOf(flags: AnalyzeFlags): AnalyzeOptions {
  const { mask: masks, from: fromS, to: toS, settle: settleS, tau: tausS, interval, nominalFrequency, ...keys } = flags;
  if ((fromS ?? -Infinity) >= (toS ?? Infinity)) refuse('--to', 'expected a time later than --from');
  return {
    ...keys,
    masks,
    fromS,
    toS,
    settleS,
    tausS,
    intervalNs: interval,
    nominalFrequencyHz: nominalFrequency,
    timestampPeriodNs: flags.timestamps,
  };
}

export const parseNodes = (text: string): number[] =>
  /^\s*\d+\s*(,\s*\d+\s*)*$/.test(text)
    ? [...new Set(text.split(',').map(Number))]
    : refuse('--nodes', mismatch('node numbers, such as 1,50,100', text));
