// Reads an oscillator's measured frequency from a PTP daemon's log, for replay in a scenario.
import type { Log, LogSample } from '../../formats/logs/log.ts';
import { chosenColumn, timedEntries, valueReader } from '../../formats/logs/samples.ts';
import { skippedNotes, spanText } from '../../formats/table/describe.ts';
import type { ReadOptions } from '../../formats/table/types.ts';
import { refuse, shown } from '../../support/refusal.ts';
import { counted } from '../../support/text.ts';
import type { TraceTerm } from '../schema/oscillator.ts';
import { type PointsRead, type TracePoint, VALUES } from './points.ts';

export function readLogPoints(
  log: Log,
  term: TraceTerm,
  options: ReadOptions,
  add: (point: TracePoint) => void,
): PointsRead {
  const { kind } = VALUES[term.type];
  const usual = log.columns.find(({ heading, role }) => role === 'adjustment' || /freq/i.test(heading))?.heading;
  if (kind !== 'frequency' || (options.column ?? usual) === undefined) refuse(log.path, `${log.name} holds no ${kind}`);
  const column = chosenColumn(log, { ...options, column: options.column ?? usual });
  const isAdjustment = column.role === 'adjustment';
  const ppmOf = isAdjustment ? ({ adjustment }: LogSample) => adjustment : valueReader(log, column, kind, options);
  const untimed = (line: number) =>
    refuse(`${log.path}, line ${line}`, "found no times. Set the trace's interval to the time between readings");
  const tally = { empty: 0, other: 0 };
  let isAllZero: boolean | undefined;
  for (const entry of timedEntries(log, options, untimed)) {
    const value = entry.kind === 'sample' ? ppmOf(entry) : undefined;
    if (entry.kind !== 'sample' || value === undefined) {
      tally['timeNs' in entry && entry.kind !== 'trouble' ? 'empty' : 'other']++;
      continue;
    }
    isAllZero = value === 0 && (isAllZero ?? true);
    add({ ...entry, value, isLocked: entry.state === 'locked' });
  }
  if (isAllZero && isAdjustment) {
    const cause = 'every frequency is 0, which a program that does not steer its clock logs as a placeholder';
    refuse(log.path, `${cause}. It says nothing of the oscillator, so record a log in which the servo locks`);
  }
  return {
    skipped: tally.empty + tally.other,
    newestFirst: false,
    notes: [...skippedNotes(tally), ...(isAdjustment && log.notes?.adjustment ? [log.notes.adjustment] : [])],
    describe: (points, spanS) =>
      `${log.name}, ${counted(points, 'row')} over ${spanText(spanS)}; values from ${shown(column.heading)}`,
  };
}
