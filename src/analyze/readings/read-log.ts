// Reads a known program's log for `analyze`: a series for each source, the lines not understood, and the findings.
import type { Log, LogRole } from '../../formats/logs/log.ts';
import { chosenColumn, timedEntries, valueReader } from '../../formats/logs/samples.ts';
import { skippedNotes, spanText } from '../../formats/table/describe.ts';
import type { Unread } from '../../formats/table/readings/unread.ts';
import type { ReadOptions } from '../../formats/table/types.ts';
import { FREQUENCY_OFFSET_UNITS, unitIn } from '../../formats/table/values/units.ts';
import { refuse } from '../../support/refusal.ts';
import { counted } from '../../support/text.ts';
import { COVERED_INTERVALS } from '../../verdict/masks/cover.ts';
import type { AnalyzeOptions } from '../options.ts';
import type { Measurement } from '../types.ts';
import { holesOf, MAX_SOURCES, NO_TIMES, NO_TIMES_NOTE } from './coverage.ts';
import { FindingsBuilder } from './findings.ts';
import { ALL_ZERO, LogSource, type Reading } from './log-source.ts';

/** Further lines are kept as one hole, from the first of them to the last. */
const MAX_HOLES = 1000;
const NAMES: Readonly<Record<LogRole, string>> = {
  offset: 'own offset',
  max: 'largest own offset',
  phase: 'phase',
  delay: 'path delay',
  adjustment: 'frequency adjustment',
};

function readingsOf(log: Log, options: ReadOptions): Reading[] {
  const byRole = (role: LogRole): Reading => ({ role, name: NAMES[role], of: (sample) => sample[role] });
  const roles = (Object.keys(NAMES) as LogRole[]).filter((role) => log.columns.some((column) => column.role === role));
  if (options.column === undefined || roles.includes('phase')) return roles.map(byRole);
  const column = chosenColumn(log, options);
  const { role, heading: name } = column;
  if (role) return [role === 'adjustment' ? { ...byRole(role), role: 'frequency', name } : byRole(role)];
  const kind = unitIn(options.unit ?? name, FREQUENCY_OFFSET_UNITS) ? 'frequency' : 'phase';
  return [{ role: kind, name, of: valueReader(log, column, kind, options) }];
}

/** The series and the findings in the log of a known program. */
export function measureLog(log: Log, options: ReadOptions & AnalyzeOptions): Measurement {
  const { path } = log;
  const readings = readingsOf(log, options);
  const sources = new Map<string, LogSource>();
  const sourceOf = (name: string) => {
    if (!sources.has(name)) sources.set(name, new LogSource(name, readings));
    if (sources.size > MAX_SOURCES) refuse(path, `more than ${MAX_SOURCES} sources. Choose one with --channel`);
    return sources.get(name) as LogSource;
  };
  const findings = new FindingsBuilder();
  const unread: Unread[] = [];
  let [startNs, endNs, nowNs, other, isUntimed] = [Infinity, -Infinity, -Infinity, 0, false];
  const assumeInterval = () => {
    isUntimed = true;
    return 1e9;
  };
  for (const entry of timedEntries(log, options, assumeInterval)) {
    if (entry.kind === 'other') other++;
    else if (entry.kind === 'trouble') findings.add(entry.type, entry.timeNs);
    else if (entry.kind === 'hole') {
      other++;
      if (unread.length <= MAX_HOLES) unread.push({ ...entry, timeNs: nowNs });
      else (unread.at(-1) as Unread).lastNs = nowNs;
    } else {
      const source = sourceOf(entry.source);
      if (entry.kind === 'sample' && source.add(entry)) findings.steered(entry);
      else source.idle(entry.timeNs, entry.kind === 'lost');
      if (Number.isNaN(entry.timeNs)) continue;
      nowNs = entry.timeNs;
      if (nowNs < startNs) startNs = nowNs;
      if (nowNs > endNs) endNs = nowNs;
    }
  }
  if (startNs === Infinity) [startNs, endNs] = [0, 0];
  if (sources.size === 0) sourceOf('');
  const all = [...sources.values()];
  const mostRows = Math.max(...all.map(({ rows }) => rows));
  // A server that fails to answer a few times at the start is no source.
  const isSource = ({ rows, idleRows, isLost }: LogSource) =>
    rows > 0 || isLost || mostRows === 0 || idleRows > Math.min(COVERED_INTERVALS, mostRows / 2);
  const notes = new Set(isUntimed ? [NO_TIMES_NOTE] : []);
  const times = isUntimed ? NO_TIMES : undefined;
  const parts = all.filter(isSource).map((source) => source.finish(log, startNs, endNs, notes, times));
  const series = parts.flatMap((part) => part.series);
  for (const { quantity, valuesNs, assumed } of series)
    if (quantity !== 'delay' && (valuesNs.length === 0 || assumed?.values === ALL_ZERO))
      findings.add('no-measurement', startNs);
  const rows = all.reduce((sum, source) => sum + source.rows, 0);
  const empty = all.reduce((sum, source) => sum + source.idleRows, 0);
  const spanNs = Math.max(...all.map(({ lastNs }) => lastNs)) - Math.min(...all.map(({ firstNs }) => firstNs));
  const holes = unread.map((each) => ({ ...each, timeNs: Math.max(each.timeNs, startNs) }));
  const isSpanned = (options.fromS ?? options.toS) !== undefined;
  return {
    path,
    description: `${log.name}, ${rows > 0 ? `${counted(rows, 'row')} over ${spanText(spanNs / 1e9)}` : 'with no measurement'}`,
    findings: findings.finish(series, startNs),
    ledger: [
      ...holesOf({ unread: holes, startNs }, [], options),
      ...(isUntimed && isSpanned ? [{ kind: 'unknown', ...NO_TIMES } as const] : []),
    ],
    series,
    figures: parts.flatMap(({ figures }) => figures),
    notes: [...skippedNotes({ empty, other }), ...notes],
  };
}
