import type { Dialect, Table } from './types.ts';

const MJD = '[3-7]\\d{4} \\d{1,5}\\.\\d+';
const UTC = '\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d(\\.\\d+)? \\S+';
const FIXED = '-?\\d+\\.\\d+';
const SCIENTIFIC = '-?\\d\\.\\d+e[-+]\\d\\d';

const isChronyLocked = (cells: readonly string[]): boolean => cells[3] !== '0' && cells[7] !== '?';
/** With no source, or with only its own clock for one, chrony logs an offset of zero that is no measurement. */
const hasChronyNoSource = (cells: readonly string[]): boolean =>
  (!isChronyLocked(cells) || cells[2] === '127.127.1.1') && Number(cells[6]) === 0;

/** The headings of these logs hold spaces, or are absent, so each is known by the shape of its rows. */
const SHAPES: readonly (readonly [shape: string, dialect: Dialect])[] = [
  [
    `${UTC} \\d+ ${FIXED} ${FIXED} ${SCIENTIFIC}`,
    {
      name: 'a chrony tracking log',
      polls: true,
      headings: ['Date', 'Time', 'IP Address', 'St', 'Freq ppm', 'Skew ppm', 'Offset (s)', 'L'],
      frequency: 4,
      offset: 6,
      // "Rem. corr." is positive for a slow clock, unlike the offset. Old versions lack it.
      pendingNs: (cells) => -1e9 * Number(cells[10] ?? 0),
      isLocked: isChronyLocked,
      isStale: hasChronyNoSource,
      isLost: hasChronyNoSource,
    },
  ],
  [
    `${UTC} [-N+?] \\d+ [01]{3} [01]{3} [01]{4} \\S+ \\S+ \\S+ ${SCIENTIFIC}`,
    {
      name: 'a chrony measurements log',
      polls: true,
      headings: [
        'Date',
        'Time',
        'IP Address',
        'L',
        'St',
        '123',
        '567',
        'ABCD',
        'LP',
        'RP',
        'Score',
        'Offset (s)',
        'Peer del. (s)',
      ],
      channel: 2,
      offset: 11,
      delay: 12,
      // The local and the remote poll are powers of two. The stamps cannot show less than a second.
      pollNs: (cells) => 2 ** Math.max(0, Number(cells[8]), Number(cells[9])) * 1e9,
      // An answer that fails one of the tests of RFC 5905 is no measurement.
      isStale: (cells) => `${cells[5]}${cells[6]}`.includes('0'),
    },
  ],
  [
    `${UTC}( ${SCIENTIFIC}){5}`,
    {
      name: 'a chrony statistics log',
      polls: true,
      headings: [
        'Date',
        'Time',
        'IP Address',
        "Std dev'n (s)",
        'Est offset (s)',
        'Offset sd (s)',
        'Diff freq (fraction)',
      ],
      channel: 2,
      offset: 4,
    },
  ],
  [
    `${UTC} (\\d+|-) [-N+?] [-01] (-|${SCIENTIFIC}) ${SCIENTIFIC}`,
    {
      name: 'a chrony refclocks log',
      headings: ['Date', 'Time', 'Refid', 'DP', 'L', 'P', 'Raw offset (s)', 'Cooked offset (s)'],
      channel: 2,
      offset: 7,
    },
  ],
  [
    `${MJD}( ${FIXED}){4} \\d+$`,
    {
      name: 'an ntpd loopstats file',
      polls: true,
      headings: ['MJD', 'Seconds', 'Offset (s)', 'Frequency (ppm)', 'Jitter (s)', 'Wander (ppm)', 'Time constant'],
      offset: 2,
      frequency: 3,
      frequencyNote: "ntpd logs the correction that it applies, so the oscillator's own offset has the other sign",
    },
  ],
  [
    `${MJD} \\S+ [\\da-f]{4}( ${FIXED}){3}`,
    {
      name: 'an ntpd peerstats file',
      polls: true,
      headings: ['MJD', 'Seconds', 'Address', 'Status', 'Offset (s)', 'Delay (s)'],
      channel: 2,
      offset: 4,
      delay: 5,
      // A peer that cannot be reached has zeros, and the largest dispersion, which is nearly 16 s.
      isStale: (cells) => Number(cells[4]) === 0 && Number(cells[5]) === 0 && Number(cells[6]) > 15,
    },
  ],
];

function ptpdDialect({ headings: written, sample }: Table): Dialect | undefined {
  // With both kinds of timestamp, a row has the state after each, though the heading names it once.
  const hasStateTwice = /^unix/i.test(written[1] ?? '') && sample[0]?.cells[1] === sample[0]?.cells[3];
  const headings = hasStateTwice ? [written[0] ?? '', 'State', ...written.slice(1)] : written;
  const [state = -1, delay = -1, offset = -1, drift = -1] = [
    /^state$/i,
    /^one way delay$/i,
    /^offset from master$/i,
    /^(observed )?drift$/i,
  ].map((name) => headings.findIndex((heading) => name.test(heading)));
  if (Math.min(state, delay, offset, drift) < 0) return undefined;
  // There is a row for each Sync (S), and one for each answer to a delay request (D or P).
  const packetOf = (cells: readonly string[]) => cells[drift + 1] ?? '';
  const hasDelayRows = sample.some(({ cells }) => /^[DP]$/.test(packetOf(cells)));
  return {
    name: 'a ptpd statistics file',
    headings: headings.map((name, i) =>
      i === drift ? `${name} (ppb)` : i === delay || i === offset ? `${name} (s)` : name,
    ),
    offset,
    delay,
    frequency: drift,
    // Until it has measured the delay, ptpd logs zero for it.
    isLocked: (cells) => cells[state] === 'slv' && Number(cells[delay]) !== 0,
    isStale: (cells, column) => (column === delay && hasDelayRows ? /^[IS]$/ : /^[IDP]$/).test(packetOf(cells)),
    isLost: (cells) => /^(lstn|flt|mst|pmst|pass)/.test(cells[state] ?? ''),
  };
}

const PTPD_HEADINGS =
  'Timestamp,State,Clock ID,One Way Delay,Offset From Master,Slave to Master,Master to Slave,Observed Drift';

/** The program that wrote a table, if it is one that is known. */
export function dialectOf(table: Table): Dialect | undefined {
  const first = table.sample[0]?.cells ?? [];
  // A file that was rotated has lost its heading.
  const isBarePtpd = table.headings.length === 0 && first[1] === 'slv' && first.length > 8;
  if (table.delimiter !== ' ')
    return ptpdDialect(isBarePtpd ? { ...table, headings: PTPD_HEADINGS.split(',') } : table);
  if (table.headings.length > 0 && !table.headings.includes('(UTC)') && !/^Date/.test(table.headings[0] ?? ''))
    return undefined;
  return SHAPES.find(([shape]) => new RegExp(`^${shape}`).test(first.join(' ')))?.[1];
}
