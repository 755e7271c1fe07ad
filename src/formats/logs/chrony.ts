// The logs of chrony 2 to 4, as its reference.c, ntp_core.c, sourcestats.c and refclock.c write them.
import { type LogColumn, type LogRole, OTHER, sampleOf } from './log.ts';
import { isHeaded, NUMBER, type Recognizer, type RowProgram, splitterOf } from './row-log.ts';

const STAMP = '.{6,30}?\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: [AP]M|Z)?';
const LEAP = '[-N+?]';
const SCIENTIFIC = '-?\\d\\.\\d+e[-+]\\d\\d';
/** The reference that chrony names when it has only its own clock. */
const LOCAL = '127.127.1.1';

const columnsOf = (headings: string, roles: Record<number, LogRole>): LogColumn[] =>
  `Date|Time|${headings}`.split('|').map((heading, i) => ({ heading, role: roles[i] }));

const ns = (seconds: string | undefined): number => Number(seconds) * 1e9;

/** The log is of one clock, whichever reference it follows, unless the user asks for the rows of one. */
const tracking = (isByReference: boolean): RowProgram => ({
  name: 'a chrony tracking log',
  polls: true,
  columns: columnsOf('IP Address|St|Freq ppm|Skew ppm|Offset (s)|L', { 4: 'adjustment', 6: 'offset' }),
  split: splitterOf(`\\S+ \\d+(?: ${NUMBER}){3} ${LEAP}`, STAMP, 2),
  read({ line, cells }, stampNs) {
    const [, , reference = '', stratum, ppm, , offset, leap, , , remaining = '0'] = cells;
    const source = isByReference ? reference : '';
    const state = stratum === '0' || leap === '?' ? 'unlocked' : 'locked';
    // With no source, chrony logs an offset of zero that is no measurement.
    if ((state === 'unlocked' || reference === LOCAL) && Number(offset) === 0)
      return [{ kind: 'lost', line, timeNs: stampNs(), source }];
    // "Rem. corr." is positive for a slow clock, unlike the offset.
    const pendingNs = -ns(remaining);
    return [
      sampleOf(line, stampNs(), source, { state, offset: ns(offset), adjustment: Number(ppm), pendingNs, cells }),
    ];
  },
});

const MEASUREMENTS: RowProgram = {
  name: 'a chrony measurements log',
  polls: true,
  columns: columnsOf('IP Address|L|St|123|567|ABCD|LP|RP|Score|Offset (s)|Peer del. (s)', {
    11: 'offset',
    12: 'delay',
  }),
  split: splitterOf(`\\S+ ${LEAP} \\d+(?: [01]{1,5}){3}(?: ${NUMBER}){6}`, STAMP, 2),
  read({ line, cells }, stampNs) {
    const [, , source = '', , , tests123, tests567, , localPoll, remotePoll, , offset, delay] = cells;
    // An answer that fails one of the tests of RFC 5905 is no measurement.
    if (!/^1{6,}$/.test(`${tests123}${tests567}`)) return [sampleOf(line, stampNs(), source, {})];
    // Polls are powers of two, and the stamps cannot show less than a second.
    const pollNs = 2 ** Math.max(0, Number(localPoll), Number(remotePoll)) * 1e9;
    return [sampleOf(line, stampNs(), source, { offset: ns(offset), delay: ns(delay), pollNs, cells })];
  },
};

/** Its rows are only numbers, so without its banner it is known by their exponents. */
const statistics = (number: string): RowProgram => ({
  name: 'a chrony statistics log',
  polls: true,
  columns: columnsOf("IP Address|Std dev'n (s)|Est offset (s)|Offset sd (s)|Diff freq (fraction)", { 4: 'offset' }),
  split: splitterOf(`(?!${NUMBER} )\\S+(?: ${number}){5}`, STAMP, 2),
  read: ({ line, cells }, stampNs) => [sampleOf(line, stampNs(), cells[2] ?? '', { offset: ns(cells[4]), cells })],
});

const splitRefclocks = splitterOf(`\\S+ (?:\\d+ ${LEAP} [01] ${NUMBER}|- ${LEAP} - -)(?: ${NUMBER}){2}`, STAMP, 2);

/** A filtered row sums up raw ones, and is stamped at their middle. It counts only for a source that has no raw rows. */
const refclocks = (withRaw: ReadonlySet<string | undefined>): RowProgram => ({
  name: 'a chrony refclocks log',
  columns: columnsOf('Refid|DP|L|P|Raw offset (s)|Cooked offset (s)', { 7: 'offset' }),
  split: splitRefclocks,
  read: ({ line, cells }, stampNs) => [
    withRaw.has(cells[2]) && cells[3] === '-'
      ? OTHER
      : sampleOf(line, stampNs(), cells[2] ?? '', { offset: ns(cells[7]), cells }),
  ],
});

export const chrony: Recognizer = (head, { channel }) => {
  const banner = head.map(({ cells }) => cells.join(' ')).find((text) => /Date \(UTC\)/i.test(text)) ?? '';
  const raw = head.map(({ cells }) => splitRefclocks(cells)).filter((cells) => cells?.[3] !== '-');
  const programs = [
    [/Skew ppm/i, tracking(channel !== undefined)],
    [/Peer del/i, MEASUREMENTS],
    [/Est offset/i, statistics(banner ? NUMBER : SCIENTIFIC)],
    [/Cooked offset/i, refclocks(new Set(raw.map((cells) => cells?.[2])))],
  ] as const;
  const wrote = ({ split }: RowProgram) => head.some(({ cells }) => split(cells)) && (banner || !isHeaded(head, split));
  return (programs.find(([, program]) => wrote(program)) ?? programs.find(([name]) => name.test(banner)))?.[1];
};
