// A timestamping counter, such as the TAPR TICC, writes the time of each pulse. The phase is that less whole periods.
import { refuse, shown } from '../../support/refusal.ts';
import type { ReadOptions, Row } from '../table/types.ts';
import { sampleOf } from './log.ts';
import type { Recognizer } from './row-log.ts';

const TICC_ROW = /^\d+\.\d{9,} ch[A-Z]$/i;
const SECONDS = /^\+?(\d+)(\.\d+)$|^\+?\d\.\d+e[-+]\d+$/i;
/** In its period mode a TICC writes the same rows, but their numbers do not rise. */
const LEAST_RISE_S = 1e-3;

/** A row's timestamp and channel. The timestamp is in `column`, or else is its only number with decimals. */
function splitterFor(head: readonly Row[], { column }: ReadOptions) {
  const isNamed = (cell: string) => cell.toLowerCase() === String(column).toLowerCase();
  const index =
    typeof column === 'string' ? Math.max(...head.map(({ cells }) => cells.findIndex(isNamed))) : (column ?? 0) - 1;
  return (cells: readonly string[]) => {
    const numbers = column === undefined ? cells : [cells[index] ?? ''];
    const all = numbers.map((cell) => cell.replace(/,$/, '')).filter((cell) => SECONDS.test(cell));
    // ppstest writes zero for the edge that it does not time.
    const [stamp, ...more] = all.length > 1 ? all.filter(Number) : all;
    const channel = cells.filter((cell) => /^(ch[A-Z\d]|[A-Z])$/i.test(cell)).join(' ');
    return stamp && more.length === 0 && !cells[0]?.startsWith('#') ? [stamp, channel] : undefined;
  };
}

export const counter =
  (path: string, options: ReadOptions & { timestampPeriodNs?: number }): Recognizer =>
  (head) => {
    const split = splitterFor(head, options);
    const { timestampPeriodNs: givenNs } = options;
    const own = head.filter(({ cells }) => (givenNs ? split(cells) : TICC_ROW.test(cells.join(' ').trim())));
    const stamps = own
      .map(({ cells }) => split(cells) ?? [])
      .filter(([, channel], _, [first]) => channel === first?.[1]);
    const rises = stamps.filter(
      ([stamp], i) => Number(stamp) - Number(stamps[i - 1]?.[0]) > (givenNs ? 0 : LEAST_RISE_S),
    );
    if (rises.length === 0 || rises.length < (stamps.length - 1) * 0.9) return undefined;
    const periodNs = givenNs ?? 1e9;
    const latest = new Map<string, { timeNs: number; phaseNs: number }>();
    let originS: number | undefined;
    return {
      name: "a counter's timestamps",
      columns: [{ heading: 'timestamp (s)', role: 'phase' }],
      notes: {
        phase: `The phase is each timestamp less whole periods of ${periodNs / 1e9} s, so its mean depends on when the counter started.`,
      },
      split,
      read({ line, cells: [stamp = '', source = ''] }) {
        // One double cannot hold both the seconds of a day and picoseconds.
        const [, whole = Math.floor(Number(stamp)), fraction = Number(stamp) - Number(whole)] =
          SECONDS.exec(stamp) ?? [];
        originS ??= Number(whole);
        const [wholeNs, fractionNs] = [(Number(whole) - originS) * 1e9, Number(fraction) * 1e9];
        const last = latest.get(source);
        const timeNs = Math.round((wholeNs + fractionNs - (last?.phaseNs ?? 0)) / periodNs) * periodNs;
        if (timeNs === last?.timeNs) {
          const reason = `${shown(stamp)} is a second pulse within a period of ${periodNs / 1e9} s`;
          refuse(`${path}, line ${line}`, `${reason}. Set --timestamps to the period of the pulses`);
        }
        const phaseNs = wholeNs - timeNs + fractionNs;
        latest.set(source, { timeNs, phaseNs });
        return [sampleOf(line, timeNs, source, { phase: phaseNs })];
      },
    };
  };
