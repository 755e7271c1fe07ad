// Which columns of a table an analysis reads, going by their headings and units.
import { hasNumbers, isBlank, isIndex } from '../../formats/table/columns.ts';
import { isTimeHeading } from '../../formats/table/heading.ts';
import type { Plan } from '../../formats/table/plan.ts';
import type { Column, ReadOptions, Table } from '../../formats/table/types.ts';
import { statedUnitOf, UNITS_OF } from '../../formats/table/values/fields.ts';
import { FREQUENCY_OFFSET_UNITS, PHASE_UNITS, unitIn, unitNs } from '../../formats/table/values/units.ts';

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

const UNITS = { ...UNITS_OF.phase, ...UNITS_OF.frequency };

/** An `adjustment` is a frequency that gets only a summary. `readings` are phase or frequency, as their unit says. */
export type Use = 'readings' | 'delay' | 'adjustment';

/** Of time or of frequency. Empty if the file states none. */
export const unitOf = (column: Column): string => statedUnitOf(column, UNITS).unit ?? '';

/** Such as "CRC errors" or "phase locked", unlike an "offset when locked". */
const isState = ({ heading, isWhole }: Column): boolean => STATE_HEADING.test(heading) && isWhole;

const namesPhase = (heading: string): boolean => PHASE_HEADING.test(heading) || /offset/i.test(heading);

/** Its heading says that it holds no readings. */
const isOther = (column: Column): boolean =>
  isState(column) || [SETTING_HEADING, TEMPERATURE_HEADING, DURATION_HEADING].some((each) => each.test(column.heading));

/** What a column's heading and unit say that it holds. */
function contentOf(column: Column): 'phase' | 'frequency' | 'delay' | undefined {
  const unit = unitOf(column);
  // A capital starts a word, as in "delayReqTE".
  const words = column.heading.replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ');
  if (SETTING_HEADING.test(words) || (!unit && (TEMPERATURE_HEADING.test(words) || isState(column)))) return undefined;
  if (unit ? !(unit in PHASE_UNITS) : !PHASE_HEADING.test(words) && FREQUENCY_HEADING.test(words)) return 'frequency';
  if (/delay/i.test(words) && !namesPhase(words)) return 'delay';
  return READINGS_HEADING.test(words) ? 'phase' : undefined;
}

/** A column such as "DUT 1PPS (ns)" may be phase, and to leave it out could pass a device that is far off. */
function isUnnamedPhase(column: Column, heading = column.heading): boolean {
  const [{ numbers, steps, isWhole }, unit] = [column, unitOf(column)];
  if (!(unit in PHASE_UNITS) || SETTING_HEADING.test(heading) || DURATION_HEADING.test(heading)) return false;
  // Timestamps rise faster than any clock drifts.
  if (steps.length > 0 && steps.every((step) => step * unitNs(unit) > 1e6)) return false;
  return !(unit === 's' && isWhole && numbers.some(Boolean));
}

/** Nothing in the file says that this column of numbers is no error of time, as "Supply (V)" or "CRC errors" would. */
export function mayBePhase(column: Column): boolean {
  const [{ heading, numbers, steps }, unit] = [column, unitOf(column)];
  // A state or a code fits in a byte, so larger numbers under "source offset" are what its other word says.
  if (namesPhase(heading) && isState(column) && numbers.some((n) => n < -1 || n > 255)) return true;
  // A counter calls phase an interval, and holdover is also a state of the device that is measured.
  if (unit) return isUnnamedPhase(column, unitNs(unit) < 1e6 ? heading.replace(/interval|holdover/gi, '') : heading);
  // Readings may be headed "Sample" too, but a count falls only when it wraps.
  const isCount = isIndex(column) && steps.filter((step) => step > 0).length >= 0.9 * steps.length;
  const isStatus = !READINGS_HEADING.test(heading) && (STATUS_HEADING.test(heading) || isCount);
  return !contentOf(column) && !isOther(column) && !OTHER_UNIT.test(heading) && !isStatus;
}

/** It has no reading at all, and was meant to hold some, as from a dead device. */
function isDead(column: Column): boolean {
  const { heading, cells } = column;
  if (heading === '' || hasNumbers(column) || (isTimeHeading(heading) && !READINGS_HEADING.test(heading))) return false;
  const unit = unitIn(heading, UNITS);
  // Any words may stand for no reading, under a heading that leaves no doubt. "Role (M/S)" is not in seconds.
  if (!isBlank(column)) return unit !== undefined && (/^[pnu]s$/.test(unit) || READINGS_HEADING.test(heading));
  // An empty column under "Error" awaits messages.
  return unit !== undefined || namesPhase(heading) || cells.some((cell) => /nan/i.test(cell));
}

/** The columns that are analyzed, from left to right. */
export function chooseColumns(table: Table, plan: Plan, options: ReadOptions): (readonly [Column, Use])[] {
  const asReadings = (columns: readonly Column[]) => columns.map((column) => [column, 'readings'] as const);
  if (options.column !== undefined) return asReadings(plan.values);
  const all = table.columns.filter(
    (column) => plan.candidates.includes(column) || (isDead(column) && !plan.times?.columns.includes(column)),
  );
  const holding = (content?: string) => all.filter((column) => contentOf(column) === content);
  const [named, frequencies, delays] = [holding('phase'), holding('frequency'), holding('delay')];
  // A unit of frequency from the user says which columns are wanted.
  if (options.unit && !(options.unit in PHASE_UNITS) && frequencies.length > 0) return asReadings(frequencies);
  const isFine = (unit: string) => unitNs(unit) < 1e6 || named.length === 0 || named.map(unitOf).includes(unit);
  const phases = [...named, ...holding().filter((column) => isUnnamedPhase(column) && isFine(unitOf(column)))];
  const chosen = all.flatMap((column): (readonly [Column, Use])[] => {
    if (delays.includes(column)) return [[column, 'delay']];
    if (!frequencies.includes(column)) return phases.includes(column) ? asReadings([column]) : [];
    const isOffset = unitOf(column) in FREQUENCY_OFFSET_UNITS;
    // Beside an offset or a delay, a frequency is what a servo applied to keep time, and so adds nothing to the phase.
    if (phases.length + delays.length === 0 || (options.nominalFrequencyHz && !isOffset)) return asReadings([column]);
    return isOffset ? [[column, 'adjustment']] : [];
  });
  if (chosen.length > 0) return chosen;
  // No heading says what any readings are, so each column may hold them.
  const rest = all.filter((column) => !isOther(column));
  return asReadings(rest.some(hasNumbers) ? rest : plan.values);
}
