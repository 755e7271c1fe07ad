// Reads a file of measured frequency or temperature over time, which an emulated oscillator then replays.
import { findLog } from '../../formats/logs/find-log.ts';
import { findTable } from '../../formats/table/layout.ts';
import type { ReadOptions } from '../../formats/table/types.ts';
import { TextSource } from '../../formats/text/text-source.ts';
import { mismatch, oneOf, refuse, shown } from '../../support/refusal.ts';
import { LIMITS, MAX_MODEL_NS } from '../limits.ts';
import { FREQUENCY, type TraceTerm } from '../schema/oscillator.ts';
import { amountOf, formatDuration, nsOf } from '../units.ts';
import { readLogPoints } from './log-points.ts';
import { type PointsRead, type TracePoint, VALUES } from './points.ts';
import { readTablePoints } from './table-points.ts';

const LONGEST = formatDuration(MAX_MODEL_NS);
const CHECK_TIMES = 'check timeUnit and dateOrder';

export interface Trace {
  /** From the first reading. */
  readonly timesS: number[];
  /** In ppm or °C. */
  readonly values: number[];
  /** What was read, and what was skipped. */
  readonly note: string;
}

const optionsOf = ({
  interval,
  nominalFrequency,
  ...term
}: TraceTerm & { nominalFrequency?: string }): ReadOptions => ({
  ...term,
  intervalNs: interval === undefined ? undefined : nsOf(interval),
  nominalFrequencyHz: nominalFrequency === undefined ? undefined : amountOf(FREQUENCY, nominalFrequency),
  nameOf: (key) => `the trace's ${key}`,
});

/**
 * Refuses a file in which most rows share their times, which suggests a wrong time column. Two rows at one time are a
 * step.
 */
function checkLength(timesS: readonly number[], skipped: number, place: string): void {
  // A file that is one point is a constant, as one point in the scenario is.
  if (timesS.length === 1 && skipped === 0) return;
  const instants = new Set(timesS).size;
  const keys = "Set the trace's timeColumn to the column of times, or its interval to the time between readings";
  if (timesS.length < 2) refuse(place, 'a trace of one reading has zero length. Add another, or use a constant term');
  if (instants === 1)
    refuse(place, `all ${timesS.length} readings have the same time, so the trace has zero length. ${keys}`);
  if (instants < timesS.length / 2) refuse(place, `${timesS.length} readings share only ${instants} times. ${keys}`);
}

/** Ends a trace, in place, at the end of model time. False if it ends before that. */
function cutToModelTime(timesS: number[], values: number[], place: string): boolean {
  const endS = MAX_MODEL_NS / 1e9;
  const past = timesS.findIndex((timeS) => timeS > endS);
  if (past < 0) return false;
  if (past === 1) refuse(place, `expected a second reading within ${LONGEST} of this one. If it is, ${CHECK_TIMES}`);
  const [[lastS = 0, nextS = 0], [last = 0, next = 0]] = [timesS.slice(past - 1), values.slice(past - 1)];
  timesS.splice(past, Infinity, ...(lastS < endS ? [endS] : []));
  values.splice(past, Infinity, ...(lastS < endS ? [last + ((next - last) * (endS - lastS)) / (nextS - lastS)] : []));
  return true;
}

function readPoints(source: TextSource, term: TraceTerm, add: (point: TracePoint) => void): PointsRead {
  const options = optionsOf(term);
  const log = findLog(source, options);
  if (log) return readLogPoints(log, term, options, add);
  const table = findTable(source, options);
  if (!table) refuse(source.path, 'expected rows with a time and a value, such as "0,1.5", but found none');
  return readTablePoints(table, term, options, add);
}

/** The points in a trace's file. */
export function readTrace(path: string, term: TraceTerm, text = new TextSource(path)): Trace {
  const { range, base } = VALUES[term.type];
  const all: TracePoint[] = [];
  const read = readPoints(text, term, (point) => {
    const { line, source } = point;
    const [place, first = point] = [`${path}, line ${line}`, all[0]];
    // A change of unit leaves noise in the last digits.
    const value = Number(point.value.toPrecision(14)) + 0;
    if (source !== first.source) {
      const names = oneOf([first.source, source].map(shown));
      refuse(place, `the file mixes several sources. Set the trace's channel to ${names}, or another`);
    }
    // One point past the end of model time is enough.
    if ((all.at(-1) ?? first).timeNs - first.timeNs > MAX_MODEL_NS) return;
    if (all.length === LIMITS.tracePoints) refuse(path, `more than the limit of ${LIMITS.tracePoints} points`);
    if (value < range[0] || value > range[1]) {
      const keys = 'nominalFrequency' in term && term.nominalFrequency ? 'nominalFrequency' : 'column';
      refuse(place, `${mismatch(`a value from ${range.join(' to ')} ${base}`, value)}. Check unit and ${keys}`);
    }
    all.push({ ...point, value });
  });
  if (all.length === 0) refuse(path, 'expected readings, but every one is empty');
  // Until a servo has locked, its frequency says nothing of the oscillator. One that runs free never locks.
  const locked = all.filter(({ isLocked }) => isLocked);
  const points = locked.length > 1 ? locked : all;
  const place = `${path}, line ${all[0]?.line}`;
  if (read.newestFirst) points.reverse();
  const timesS = points.map(({ timeNs }) => (timeNs - (points[0]?.timeNs ?? 0)) / 1e9);
  const values = points.map(({ value }) => value);
  checkLength(timesS, read.skipped, place);
  const isCut = cutToModelTime(timesS, values, place);
  const notes = [
    `read ${read.describe(timesS.length, timesS.at(-1) ?? 0)}.`,
    ...(points.length === 1 ? ['Its one value holds throughout.'] : []),
    ...(isCut
      ? [`The rest is left out, as a run lasts at most ${LONGEST}. If the file is shorter, ${CHECK_TIMES}.`]
      : []),
    ...read.notes,
    ...(points.length < all.length
      ? [`Skipped ${all.length - points.length} more where the servo was not locked.`]
      : []),
  ];
  return { timesS, values, note: `${path}: ${notes.join(' ')}` };
}
