// The statistics files of ntpd 4 and NTPsec. They have no heading, and each row starts with an MJD and seconds.
import { sampleOf } from './log.ts';
import { isHeaded, NUMBER, type Recognizer, type RowProgram, splitterOf } from './row-log.ts';

const DAY = '[3-7]\\d{4}';
const SECONDS = '\\d{1,5}\\.\\d+';
const FIXED = '-?\\d+\\.\\d+';
/** A peer that cannot be reached has the largest dispersion, which is nearly 16 s. */
const UNREACHED_DISPERSION_S = 15;

export const ntpd: Recognizer = (head) => {
  let firstDay: number | undefined;
  function timeNsOf([day, seconds]: readonly string[]): number {
    firstDay ??= Number(day);
    return (Number(day) - firstDay) * 86_400e9 + Math.round(Number(seconds) * 1e9);
  }
  const loopstats = (number: string, seconds: string): RowProgram => ({
    name: 'an ntpd loopstats file',
    polls: true,
    notes: {
      adjustment: "ntpd logs the correction that it applies, so the oscillator's own offset has the other sign.",
    },
    columns: [
      { heading: 'MJD' },
      { heading: 'Seconds' },
      { heading: 'Offset (s)', role: 'offset' },
      { heading: 'Frequency (ppm)', role: 'adjustment' },
      ...['Jitter (s)', 'Wander (ppm)', 'Time constant'].map((heading) => ({ heading })),
    ],
    split: splitterOf(`${seconds}(?: ${number}){4} -?\\d\\d?$`, DAY, 1),
    read: ({ line, cells }) => [
      sampleOf(line, timeNsOf(cells), '', { offset: Number(cells[2]) * 1e9, adjustment: Number(cells[3]), cells }),
    ],
  });
  const peerstats: RowProgram = {
    name: 'an ntpd peerstats file',
    polls: true,
    columns: [
      ...['MJD', 'Seconds', 'Address', 'Status'].map((heading) => ({ heading })),
      { heading: 'Offset (s)', role: 'offset' },
      { heading: 'Delay (s)', role: 'delay' },
    ],
    split: splitterOf(`${NUMBER} (?!${NUMBER} )\\S+ [\\da-f]{2,4}(?: ${NUMBER}){3}`, DAY, 1),
    read({ line, cells }) {
      const [offset = 0, delay = 0, dispersion = 0] = cells.slice(4, 7).map(Number);
      const isUnreached = offset === 0 && delay === 0 && dispersion > UNREACHED_DISPERSION_S;
      const measured = isUnreached ? {} : { offset: offset * 1e9, delay: delay * 1e9, cells };
      return [sampleOf(line, timeNsOf(cells), cells[2] ?? '', measured)];
    },
  };
  const wrote = ({ split }: RowProgram) => head.some(({ cells }) => split(cells)) && !isHeaded(head, split);
  // A row of numbers is ntpd's only as ntpd spells them, but a spreadsheet may have dropped the decimals of others.
  return wrote(loopstats(FIXED, SECONDS)) ? loopstats(NUMBER, NUMBER) : wrote(peerstats) ? peerstats : undefined;
};
