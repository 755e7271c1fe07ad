import { isIndex, numbersOf, stepsOf } from '../formats/table/columns.ts';
import { statedUnitOf, UNITS_OF } from '../formats/table/fields.ts';
import { isTimeHeading } from '../formats/table/heading.ts';
import { unitNs } from '../formats/table/number-clock.ts';
import type { Plan } from '../formats/table/plan.ts';
import { cellsOf, columnsOf, type ReadOptions, type Table } from '../formats/table/types.ts';
import { FREQUENCY_OFFSET_UNITS, PHASE_UNITS, unitIn } from '../formats/table/units.ts';
import { isBlank } from '../formats/table/unread.ts';

/** These say that a column is an error of time, whatever else its heading holds. */
export const PHASE_HEADING = /phase|(?<![a-z])[cd]?(te|tie|ti)(?![a-z])|time.?(err|int|dev|diff)/i;
export const READINGS_HEADING = new RegExp(
  `${PHASE_HEADING.source}|offset|err|freq|pp[mb]|ffo|hz\\b|delay|delta|skew`,
  'i',
);
export const TEMPERATURE_HEADING = /temp(?![so])|°/i;
const FREQUENCY_HEADING = /freq|pp[mb]|(?<![a-z])ffo/i;
/** Settings, and what a logger says about its readings. */
const SETTING_HEADING = /(?<!un)(limit|mask)(?!ed)|thresh|toleran|uncertain/i;
const STATE_HEADING = /count(?!er)|errors|flag|status|state|lock(?<!clock)|valid|source|code|message/i;
/** What PTP stacks and GNSS receivers report beside an offset. */
const STATUS_HEADING =
  /(?<![a-z])(servo|sats?|satellites|[ghptv]dop|fix|snr|domain\w*|hops?|port|humidity|pressure|voltage|rssi)(?![a-z])|clock.?class|steps.?removed|priority|stratum|gm.?present/i;
/** Lengths of time that are not how far a clock is off. */
const DURATION_HEADING =
  /(?<![a-z])(rtt|pdv|sd|std\w*|age|tau|gate)(?![a-z])|sigma|jitter|dispersion|round.?trip|latency|residence|turnaround|correction|interval|period|width|duration|holdover|resolution|accuracy/i;

const OTHER_UNIT = /%|[[(_] ?(m?V|m?A|m?W|dB\w*|h?Pa|m?bar|RH|deg ?[CF]|[CFK]) ?([\])]|$)/;

const ALL_UNITS = { ...UNITS_OF.phase, ...UNITS_OF.frequency };

/** Of time or of frequency. */
export const statedUnitIn = (table: Table, column: number): string | undefined =>
  statedUnitOf(table, column, ALL_UNITS).unit;

/** An `adjustment` is a frequency that gets only a summary. `readings` are phase or frequency, as their unit says. */
export type Use = 'readings' | 'delay' | 'adjustment';

interface Candidate {
  readonly column: number;
  readonly heading: string;
  readonly unit: string | undefined;
  readonly holds: 'phase' | 'frequency' | 'delay' | undefined;
}

/** What a column holds, going by its heading and its unit. */
function candidateOf(table: Table, column: number): Candidate {
  const heading = table.headings[column] ?? '';
  const unit = statedUnitIn(table, column);
  // A capital starts a word, as in "delayReqTE".
  const words = heading.replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ');
  const isPhase = PHASE_HEADING.test(words);
  const holds = (): Candidate['holds'] => {
    if (SETTING_HEADING.test(words)) return undefined;
    if (unit === undefined && (TEMPERATURE_HEADING.test(words) || isState(table, column))) return undefined;
    if (unit === undefined ? !isPhase && FREQUENCY_HEADING.test(words) : !(unit in PHASE_UNITS)) return 'frequency';
    if (/delay/i.test(words) && !isPhase && !/offset/i.test(words)) return 'delay';
    return READINGS_HEADING.test(words) ? 'phase' : undefined;
  };
  return { column, heading, unit, holds: holds() };
}

/** Such as "CRC errors" or "phase locked", unlike an "offset when locked". */
const isState = (table: Table, column: number): boolean =>
  STATE_HEADING.test(table.headings[column] ?? '') && numbersOf(table, column).every(Number.isInteger);

/** Its heading says that it holds no readings. */
const isOther = (table: Table, { column, heading }: Candidate): boolean =>
  isState(table, column) || [SETTING_HEADING, TEMPERATURE_HEADING, DURATION_HEADING].some((each) => each.test(heading));

/** A column such as "DUT 1PPS (ns)" may be phase, and to leave it out could pass a device that is far off. */
function isUnnamedPhase(table: Table, { column, heading, unit }: Candidate): boolean {
  if (!unit || !(unit in PHASE_UNITS) || SETTING_HEADING.test(heading) || DURATION_HEADING.test(heading)) return false;
  const numbers = numbersOf(table, column);
  const steps = stepsOf(numbers);
  // Timestamps rise faster than any clock drifts.
  if (steps.length > 0 && steps.every((step) => step * unitNs(unit) > 1e6)) return false;
  return !(unit === 's' && numbers.some(Boolean) && numbers.every(Number.isInteger));
}

/** Nothing in the file says that this column of numbers is no error of time, as "Supply (V)" or "CRC errors" would. */
export function mayBePhase(table: Table, column: number): boolean {
  const candidate = candidateOf(table, column);
  // A state or a code fits in a byte, so larger numbers under "source offset" are what its other word says.
  const isNamed = PHASE_HEADING.test(candidate.heading) || /offset/i.test(candidate.heading);
  if (isNamed && isState(table, column) && numbersOf(table, column).some((n) => n < -1 || n > 255)) return true;
  // A counter calls phase an interval, and holdover is also a state of the device that is measured.
  const heading = candidate.heading.replace(/interval|holdover/gi, '');
  if (candidate.unit)
    return isUnnamedPhase(table, unitNs(candidate.unit) < 1e6 ? { ...candidate, heading } : candidate);
  return !candidate.holds && !isOther(table, candidate) && !OTHER_UNIT.test(candidate.heading);
}

/** A column with no unit is harmless only if its heading says what else it is: its numbers could be a time in any unit. */
export function isStatus(table: Table, column: number): boolean {
  const heading = table.headings[column] ?? '';
  if (statedUnitIn(table, column) || READINGS_HEADING.test(heading)) return false;
  // Readings may be headed "Sample" too, but a count falls only when it wraps.
  const steps = stepsOf(numbersOf(table, column));
  return (
    STATUS_HEADING.test(heading) ||
    (isIndex(table, column) && steps.filter((step) => step > 0).length >= 0.9 * steps.length)
  );
}

/** Columns with no reading at all that were meant to hold some, as from a dead device. */
function deadColumns(table: Table, { clock }: Plan): number[] {
  return columnsOf(table).filter((column) => {
    const heading = table.headings[column] ?? '';
    const isTime = clock?.columns.includes(column) || (isTimeHeading(heading) && !READINGS_HEADING.test(heading));
    if (isTime || heading === '' || numbersOf(table, column).length > 0) return false;
    const unit = unitIn(heading, ALL_UNITS);
    // Any words may stand for no reading, under a heading that leaves no doubt. "Role (M/S)" is not in seconds.
    if (!isBlank(table, column)) return unit !== undefined && (/^[pnu]s$/.test(unit) || READINGS_HEADING.test(heading));
    // An empty column under "Error" awaits messages.
    const isNamed = PHASE_HEADING.test(heading) || /offset/i.test(heading);
    return unit !== undefined || isNamed || cellsOf(table, column).some((cell) => /nan/i.test(cell));
  });
}

/** The columns of a table of no known program that are analyzed, from left to right. */
export function chooseColumns(table: Table, plan: Plan, options: ReadOptions): { column: number; use: Use }[] {
  const asReadings = (columns: readonly number[]) => columns.map((column) => ({ column, use: 'readings' as const }));
  if (options.column !== undefined) return asReadings(plan.values);
  const all = [...plan.candidates, ...deadColumns(table, plan)]
    .sort((a, b) => a - b)
    .map((column) => candidateOf(table, column));
  const holding = (holds: Candidate['holds']) => all.filter((each) => each.holds === holds);
  const [named, frequencies, delays] = [holding('phase'), holding('frequency'), holding('delay')];
  // A unit of frequency from the user says which columns are wanted.
  if (options.unit !== undefined && !(options.unit in PHASE_UNITS) && frequencies.length > 0)
    return asReadings(frequencies.map(({ column }) => column));
  const namedUnits = named.map(({ unit }) => unit);
  const isFine = ({ unit = '' }: Candidate) => unitNs(unit) < 1e6 || named.length === 0 || namedUnits.includes(unit);
  const phases = [...named, ...holding(undefined).filter((each) => isUnnamedPhase(table, each) && isFine(each))];
  // Beside an offset or a delay, a frequency is what a servo applied to keep time, and so adds nothing to the phase.
  const isSteered = phases.length + delays.length > 0;
  const chosen = all.flatMap((each): { column: number; use: Use }[] => {
    const { column, holds, unit = '' } = each;
    if (holds === 'delay') return [{ column, use: 'delay' }];
    if (holds !== 'frequency') return phases.includes(each) ? asReadings([column]) : [];
    const isCounted = options.nominalFrequencyHz !== undefined && !(unit in FREQUENCY_OFFSET_UNITS);
    if (!isSteered || isCounted) return asReadings([column]);
    return unit in FREQUENCY_OFFSET_UNITS ? [{ column, use: 'adjustment' }] : [];
  });
  if (chosen.length > 0) return chosen;
  // No heading says what any readings are, so each column may hold them.
  const rest = all.filter((each) => !isOther(table, each)).map(({ column }) => column);
  return asReadings(rest.some((column) => plan.candidates.includes(column)) ? rest : plan.values);
}
