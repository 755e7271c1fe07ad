// The statistics file of ptpd 2.1 to 2.3, as its sys.c writes it.
import { sinceFirst } from '../table/time-parser.ts';
import { type Entry, type LogRole, sampleOf } from './log.ts';
import { NUMBER, type Recognizer } from './row-log.ts';

/** For a file that was rotated, and so has lost its heading. */
const HEADINGS =
  'Timestamp,State,Clock ID,One Way Delay,Offset From Master,Slave to Master,Master to Slave,Observed Drift'.split(',');
const ROLES = [
  [/^one way delay$/i, 'delay', 's'],
  [/^offset from master$/i, 'offset', 's'],
  [/^(observed )?drift$/i, 'adjustment', 'ppb'],
] as const;
const STATE = /^(init|flt|lstn\w*|pass|uncl|slv|p?mst|dsbl)(?: (.*))?$/i;
const UNIX_TIME = /^(\d{9,10})(?:\.(\d+))?$/;
const IS_NUMBER = new RegExp(`^${NUMBER}$`, 'i');

/** Version 2.2.0 has no comma after the state. With both kinds of timestamp, the state follows each. */
function regular(cells: readonly string[]): readonly string[] {
  const [, state, rest] = STATE.exec(cells[1] ?? '') ?? [];
  if (state && rest) return cells.toSpliced(1, 1, state, rest);
  return state && cells[3] === state ? cells.toSpliced(1, 1) : cells;
}

export const ptpd: Recognizer = (head) => {
  const all = head.map(({ cells }) => regular(cells));
  const written = all.find((cells) => cells.some((cell) => ROLES[1][0].test(cell)));
  const isBare = all.some((cells) => cells.slice(1, 3).some((cell) => /^slv$/i.test(cell)) && cells.length > 7);
  if (!written && !isBare) return undefined;
  const hasBothStamps = all.some((cells) => UNIX_TIME.test(cells[1] ?? ''));
  const headings = written ?? (hasBothStamps ? HEADINGS.toSpliced(1, 0, 'Unix timestamp') : HEADINGS);
  const [time = -1, state = -1, parent = -1, packet = -1, delay = -1, offset = -1, drift = -1] = [
    /time/i,
    /^state$/i,
    /^clock id$/i,
    /^last packet/i,
    ...ROLES.map(([name]) => name),
  ].map((name) => headings.findIndex((heading) => name.test(heading)));
  const timeColumn = Math.max(0, time);
  if (Math.min(state, delay, offset, drift) < 0) return undefined;

  // There is a row for each Sync (S), and one for each answer to a delay request (D or P). 2.2.2 has a count before that.
  const packetOf = (cells: readonly string[]) =>
    [packet, drift + 1, drift + 2].map((i) => cells[i] ?? '').find((cell) => /^[a-z]$/i.test(cell)) ?? '';
  const hasDelayRows = all.some((cells) => /[DP]/i.test(packetOf(cells)));
  // ptpd pads the nanoseconds of a Unix time to only six digits, so .40001919 is 40 ms.
  const inNs = all.some((cells) => (UNIX_TIME.exec(cells[timeColumn] ?? '')?.[2]?.length ?? 0) > 6);
  const since = sinceFirst(1e9);
  let last = { state: '', parent: '' };
  return {
    name: 'a ptpd statistics file',
    timeColumn,
    columns: headings.map((heading): { heading: string; role?: LogRole } => {
      const [, role, unit] = ROLES.find(([name]) => name.test(heading)) ?? [];
      return role ? { heading: `${heading} (${unit})`, role } : { heading: heading.replace(/^# ?/, '') };
    }),
    split(written) {
      const cells = regular(written);
      const isWhole = () => [delay, offset, drift].every((i) => IS_NUMBER.test(cells[i] ?? '0'));
      if (
        !cells[timeColumn] ||
        !STATE.test(cells[state] ?? '') ||
        (/slv/i.test(cells[state] ?? '') && !(cells[drift] && isWhole()))
      )
        return undefined;
      // A system log or Docker puts its own words first.
      return cells.with(timeColumn, cells[timeColumn]?.replace(/^.*[:|] /, '') ?? '');
    },
    read({ line, cells }, stampNs) {
      const [, seconds, fraction = '0'] = UNIX_TIME.exec(cells[timeColumn] ?? '') ?? [];
      const timeNs = seconds
        ? since(Number(seconds), inNs ? Number(fraction) : Number(`.${fraction}`) * 1e9)
        : stampNs();
      const at = { line, timeNs, source: '' };
      const [before, now] = [last, cells[state]?.toLowerCase() ?? ''];
      last = { state: now, parent: now === 'slv' ? (cells[parent] ?? '') : before.parent };
      const entries: Entry[] = [];
      if (now === 'flt' && before.state !== now) entries.push({ kind: 'trouble', type: 'port-faulty', ...at });
      if (before.parent && last.parent !== before.parent)
        entries.push({ kind: 'trouble', type: 'grandmaster-change', ...at });
      if (/^(lstn|flt|p?mst|pass)/.test(now)) return [...entries, { kind: 'lost', ...at }];
      if (now !== 'slv') return [...entries, sampleOf(line, timeNs, '', {})];
      // Each row repeats what the other kind measured. Until it has measured the delay, ptpd logs zero for it.
      const kind = packetOf(cells);
      const [isSync, delayNs] = [!/[IDP]/i.test(kind), Number(cells[delay]) * 1e9];
      const sample = sampleOf(line, timeNs, '', {
        state: delayNs === 0 ? 'unlocked' : 'locked',
        offset: isSync ? Number(cells[offset]) * 1e9 : undefined,
        adjustment: isSync ? Number(cells[drift]) / 1e3 : undefined,
        delay: (hasDelayRows ? !/[IS]/i.test(kind) : isSync) ? delayNs : undefined,
        cells: isSync ? cells : undefined,
      });
      return [...entries, sample];
    },
  };
};
