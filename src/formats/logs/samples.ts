// Applies the user's column, channel and interval to the log of a known program.
import { mismatch, oneOf, refuse, shown } from '../../support/refusal.ts';
import { indexNamed } from '../table/columns.ts';
import type { ReadOptions } from '../table/types.ts';
import { type Kind, UNITS_OF } from '../table/values/fields.ts';
import { numberIn } from '../table/values/numbers.ts';
import { FREQUENCY_OFFSET_UNITS, unitIn } from '../table/values/units.ts';
import { type Entry, type Log, type LogColumn, type LogSample, sampleOf } from './log.ts';

/** The column that the user names. Past the program's own columns, a number names a cell with no heading. */
export function chosenColumn(
  { path, columns }: Log,
  { column = '', nameOf }: ReadOptions,
): LogColumn & { index: number } {
  const headings = columns.map(({ heading }) => heading);
  const index = indexNamed(headings, column);
  const choices = oneOf(columns.filter(({ role }) => role).map(({ heading }) => shown(heading)));
  if (index < 0 || columns[index]?.heading === '')
    refuse(path, mismatch(`${nameOf('column')} to be ${choices}`, column));
  return { heading: `column ${index + 1}`, ...columns[index], index };
}

/** Reads a column that has no role, as ns or ppm. Its unit is the user's, or else its heading's. */
export function valueReader(log: Log, column: LogColumn & { index: number }, kind: Kind, options: ReadOptions) {
  const units = kind === 'frequency' ? FREQUENCY_OFFSET_UNITS : UNITS_OF[kind];
  const [, toBase] = units[options.unit ?? unitIn(column.heading, units) ?? ''] ?? [];
  const keys = `Set ${options.nameOf('unit')} to ${oneOf(Object.keys(units))}, or choose another column`;
  if (!toBase) refuse(log.path, `${shown(column.heading)} has no unit of ${kind}. ${keys}`);
  return ({ line, cells }: LogSample): number | undefined => {
    const cell = cells?.[column.index] ?? '-';
    if (cell === '-') return undefined;
    const value = numberIn(cell, 'point');
    return Number.isNaN(value) ? refuse(`${log.path}, line ${line}`, mismatch('a number', cell)) : toBase(value);
  };
}

const hasReading = ({ offset, max, delay, adjustment, phase }: LogSample): boolean =>
  (offset ?? max ?? delay ?? adjustment ?? phase) !== undefined;

/**
 * The entries of the chosen source, each with a time. With an `interval`, or if the log has no times, samples are
 * evenly spaced. `onUntimed` gives the interval to assume.
 */
export function* timedEntries(log: Log, options: ReadOptions, onUntimed: (line: number) => number): Generator<Entry> {
  const { channel, nameOf } = options;
  let { intervalNs } = options;
  const latestNs = new Map<string, number>();
  let [nowNs, isNamed] = [0, channel === undefined];
  for (const entry of log.entries) {
    if (!('source' in entry)) {
      // A source's name starts with that of its program.
      if (entry.kind === 'other' || !log.lifeOf || entry.text.includes(channel?.split(' ')[0] ?? '')) yield entry;
      continue;
    }
    const { kind, line, source } = entry;
    if (kind === 'sample' && Number.isNaN(entry.timeNs) && intervalNs === undefined) {
      if (latestNs.size > 0) {
        yield { kind: 'hole', line, text: '', doubt: 'has a time that was not understood' };
        continue;
      }
      intervalNs = onUntimed(line);
    }
    const lastNs = latestNs.get(source);
    const takesTurn = kind === 'sample' && (entry.delay === undefined || (entry.offset ?? entry.max) !== undefined);
    const evenNs = intervalNs && (takesTurn ? (lastNs ?? -intervalNs) + intervalNs : (lastNs ?? nowNs));
    nowNs = evenNs ?? entry.timeNs;
    if (kind === 'sample' && (intervalNs || hasReading(entry))) {
      if (nowNs < (lastNs ?? nowNs)) {
        const reason = `the time goes back by ${((lastNs ?? 0) - nowNs) / 1e9} s`;
        refuse(`${log.path}, line ${line}`, `${reason}. Split the log there, or set ${nameOf('interval')}`);
      }
      latestNs.set(source, nowNs);
    }
    const isChosen = channel === undefined || source === channel;
    isNamed ||= isChosen;
    if (isChosen || (kind === 'trouble' && channel.startsWith(`${source} `)))
      yield intervalNs ? { ...entry, timeNs: nowNs } : entry;
    // The file lasts as long as any of its sources.
    else if (kind === 'sample' && !log.lifeOf) yield sampleOf(line, nowNs, channel, {});
  }
  if (!isNamed) {
    const names = oneOf([...latestNs.keys()].slice(0, 20).map(shown)) || 'a source in the log';
    refuse(log.path, mismatch(`${nameOf('channel')} to be ${names}`, channel));
  }
}
