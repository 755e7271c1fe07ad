import { refuse } from '../../refusal.ts';
import type { TextSource } from '../text/text-source.ts';
import { unwrapped } from './json-line.ts';
import { hostOf, PortWatch } from './linuxptp-ports.ts';
import { LEAST_REBOOT_S, SilenceWatch } from './linuxptp-silence.ts';
import { firstOf } from './rows.ts';
import { dayOf, stampIn } from './stamp.ts';
import type { Dialect, Row, Table } from './types.ts';

/** "master offset -12 s2 freq -10000 path delay 500". phc2sys names its clocks first, and may have no delay. */
const SAMPLE = /offset\s+(-?\d+)\s+s(\d)\s+freq\s+([-+]?\d+)(?:\s+(?:path\s+)?delay\s+(-?\d+))?( holdover)?\s*$/;
/** With many Syncs a second: "rms 73 max 144 freq -5828 +/- 88 delay 234 +/- 0". */
const SUMMARY = /rms\s+\d+\s+max\s+(\d+)\s+freq\s+([-+]?\d+)\s+\+\/-\s+\d+(?:\s+delay\s+(-?\d+)\s+\+\/-\s+\d+)?\s*$/;
/** Any line that may hold an offset, such as one that is garbled, or of a version that is not known. */
const OFFSET = /(?<!UTC )\boffset[\s:=]+[-+]?\d|\brms\s+\d|\ss\d\s+freq\b/;
/** Port 0 is only for management. */
const TRANSITION = /port ([1-9]\d*)[^:]*: [A-Z_]+ to ([A-Z_]+)/;
/** A port stops following its grandmaster. */
const LOSS = /: (?:SLAVE|UNCALIBRATED) to (?!SLAVE|UNCALIBRATED)/;
/** systemd's word that one of the programs has died, which logs nothing itself then. */
const FAILED_UNIT =
  /\b(?:ptp4l|phc2sys|ts2phc)\S*\.service: (?:Failed with|Main process exited, code=(?!exited, status=0))|Failed to start (?:ptp4l|phc2sys|ts2phc)/;
/** The clock jumped or could not be steered, which the next offset need not show. */
const CLOCK_FAULT = /clockcheck: clock |failed to (?:adjust|step) /;
/** Seconds from boot: "ptp4l[101.000]:" on a terminal, and "ptp4l[873]: [101.000]" in a system log. */
const UPTIME = /^(.*)\[ *(\d+\.\d+)\]:?(.*)$/;
const PROGRAM = /\b(ptp4l|phc2sys|ts2phc)/;
/** What stands before any message of the programs' own, unlike one that only names them. */
const OWN_PREFIX = /^.*?\b(?:ptp4l|phc2sys|ts2phc)(?:\[[\d.]+\])?: (?:(?:ptp4l|phc2sys|ts2phc)?\[\d+\.\d+\])?/;
/** `journalctl -o cat` leaves out the program's name. The kernel's stamps have six decimals. */
const BARE_PREFIX = /^\[\d+\.\d{3}\]/;
/** A tag with no brackets can be told only from a message that is known. */
const TAG =
  /^:? *(\[[^\]]+\]|[^\s:].{0,80}?(?= (?:selected (?:local|best master) clock|Waiting for ptp4l|port \d+(?: \(\S+\))?: )))/;
const WALL_CLOCK = /^.*?\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)?/;
/** A system log may hold much else before the first sample, but a table of numbers is not searched for long. */
const [SEARCHED_BLOCKS, SEARCHED_LOG_BLOCKS] = [2, 2000];

const SURVEYED_ROWS = 5000;
/** A system clock may be stepped by the 37 s between TAI and UTC, and a busy system log stamps its lines late. */
const MOST_SLIP_S = 60;

const HEADINGS = ['Time (s)', 'Source', 'State', 'offset (ns)', 'freq (ppb)', 'delay (ns)', 'max (ns)'];

function wallClockS(line: string): number {
  const stamp = stampIn(WALL_CLOCK.exec(line)?.[0].replace(/\s+/g, ' ') ?? '');
  if (!stamp) return Number.NaN;
  return dayOf(stamp.date, 'ymd') * 86_400 + stamp.secondsS - stamp.zoneS + stamp.fractionNs / 1e9;
}

/** The program, and any tag or clock that it names. */
function sourceOf(before: string, between: string): string {
  const names = between.replace(/\b(master|phc|sys)\s*$/, '').replace(/:\d\]/, ']');
  return `${PROGRAM.exec(before)?.[1] ?? 'ptp4l'} ${names.replace(/\s+/g, ' ').trim()}`.trim();
}

/** The host, container or file that stands before the program's name, and the id of its process. */
function originOf(before: string): string {
  const match = /(?:ptp4l|phc2sys|ts2phc)(\[\d+\])?(?::|$)/.exec(before);
  const word =
    before
      .slice(0, match?.index ?? 0)
      .replace(/[\s|:]+$/, '')
      .split(' ')
      .at(-1) ?? '';
  return (/\d:\d\d|^[\d[.]*\]?$/.test(word) ? '' : word) + (match?.[1] ?? '');
}

/** Lines with the same name here have times that compare. */
const clockOf = (origin: string, uptime: string | undefined): string =>
  hostOf(origin) + (uptime === undefined ? ' wall' : '');

/** A line that is no sample may still show that linuxptp was running. False for another program's. */
function overhear(watch: SilenceWatch, ports: PortWatch, text: string, line: number): boolean {
  const prefix = ((PROGRAM.test(text) && OWN_PREFIX.exec(text)) || BARE_PREFIX.exec(text))?.[0];
  if (prefix === undefined) return false;
  const [, before = prefix, uptime] = UPTIME.exec(prefix) ?? [];
  const origin = originOf(before);
  watch.heard(clockOf(origin, uptime), uptime === undefined ? wallClockS(text) : Number(uptime), text, line);
  // With neither an uptime nor an id, the line only names the program, as a shell's "phc2sys: command not found" does.
  if (uptime !== undefined || origin.endsWith(']'))
    ports.heard(sourceOf(before, TAG.exec(text.slice(prefix.length))?.[1] ?? ''), origin, line, text);
  return true;
}

/**
 * Turns the lines of a log into rows under HEADINGS. Any other line gives a row with no cells. Several processes go by
 * each of the `shared` names. `onShared` is told when a process takes turns with another, unlike one that replaces it.
 */
function* rowsIn(
  source: TextSource,
  shared: ReadonlySet<string>,
  onShared: (name: string, line: number) => void,
  watch = new SilenceWatch(wallClockS),
  ports = new PortWatch(),
): Generator<Row> {
  const origins = new Map<string, string[]>();
  const latest = new Map<string, { uptimeS: number; wallS: number; bootS: number; values: string; origin: string }>();
  let line = 0;
  let named = { before: '', between: '', name: sourceOf('', ''), origin: '' };
  for (const block of source.blocks()) {
    const isWhole = block.endsWith('\n');
    for (const written of (isWhole ? block.slice(0, -1) : block).split('\n')) {
      line++;
      const text = unwrapped(written);
      const sample = SAMPLE.exec(text);
      const summary = sample ? null : SUMMARY.exec(text);
      const match = sample ?? summary ?? TRANSITION.exec(text);
      if (!match) {
        // The last line of a log that is still being written may be cut short.
        const isUnread =
          (overhear(watch, ports, text, line) || text.includes(' freq ')) && isWhole && OFFSET.test(text);
        if (FAILED_UNIT.test(text)) yield { line, cells: [], unread: text, doubt: 'says that a program failed' };
        else if (CLOCK_FAULT.test(text)) yield { line, cells: [], unread: text, doubt: 'reports a fault of the clock' };
        else if (text.trim() !== '') yield { line, cells: [], ...(isUnread && { unread: text }) };
        continue;
      }
      const prefix = text.slice(0, match.index);
      const [, before = prefix, uptime, between = prefix.replace(/^.*(: |^)/, '')] = UPTIME.exec(prefix) ?? [];
      if (before !== named.before || between !== named.between)
        named = { before, between, name: sourceOf(before, between), origin: originOf(before) };
      const { origin } = named;
      const name = shared.has(named.name) ? `${named.name} ${origin}`.trim() : named.name;
      const uptimeS = uptime === undefined ? wallClockS(text) : Number(uptime);
      if (!sample && !summary) {
        ports.entered(name, origin, line, match[1] ?? '', match[2] ?? '');
        // A grandmaster's lines must not count as those of a second process.
        if (!LOSS.test(match[0])) {
          if (overhear(watch, ports, text, line) && match[0].includes(': SLAVE')) watch.lost(name);
          yield { line, cells: [] };
          continue;
        }
      }
      const last = latest.get(name);
      // Until it has a delay, a ptp4l that runs free logs zeros that are no measurement.
      const isZeros = sample?.[1] === '0' && sample[2] === '0' && sample[4] === '0';
      if ((sample || summary) && !isZeros) ports.sampled(name, origin, line);
      // Under systemd, -m puts each line in the journal twice.
      if (last?.uptimeS === uptimeS && last.values === match[0]) continue;
      watch.heard(clockOf(origin, uptime), uptimeS, text, line);
      if (last?.origin !== origin) {
        const earlier = origins.get(name) ?? [];
        if (earlier.includes(origin)) onShared(name, line);
        origins.set(name, [origin, ...earlier.slice(0, 100)]);
      }
      let bootS = last?.bootS ?? 0;
      // After a reboot or a sleep, only a system log's own stamps tell how much time went by.
      const wallS = before.includes(':') ? wallClockS(text) : Number.NaN;
      const slipS = last ? last.uptimeS - uptimeS + wallS - last.wallS || 0 : 0;
      const isReboot = last && (uptimeS < last.uptimeS || (origin !== last.origin && slipS > LEAST_REBOOT_S));
      if (isReboot) bootS += slipS;
      // The system clock may just have been set, so the times stay as they are.
      const doubt =
        !isReboot && slipS > MOST_SLIP_S ? `is stamped ${Math.round(slipS)} s later than its uptime allows` : undefined;
      latest.set(name, { uptimeS, wallS, bootS, values: match[0], origin });
      const time =
        bootS === 0 && uptime !== undefined ? uptime : Number.isNaN(uptimeS) ? '' : (bootS + uptimeS).toFixed(6);
      if (!sample && !summary) {
        if (match[0].includes(': SLAVE')) watch.lost(name);
        yield { line, cells: time === '' ? [] : [time, name, 'lost', '', '', '', ''] };
        continue;
      }
      const cells = sample
        ? [time, name, sample[5] ? 'holdover' : `s${sample[2]}`, sample[1] ?? '', sample[3] ?? '', sample[4] ?? '', '']
        : [time, name, '', '', match[2] ?? '', match[3] ?? '', match[1] ?? ''];
      if (isZeros) cells.fill('', 3);
      else watch.sampled(name);
      yield { line, cells, unfinished: !isWhole, doubt };
    }
  }
}

function firstSampleLine(source: TextSource): string | undefined {
  let [blocks, isLog, hasPorts] = [0, false, false];
  for (const block of source.blocks()) {
    const lines = block.includes(' freq') ? block.split('\n').map(unwrapped) : [];
    const found = lines.find((text) => SAMPLE.test(text) || SUMMARY.test(text));
    if (found !== undefined) return found;
    isLog ||= /\w\[[\d.]+\]: /.test(block);
    hasPorts ||= TRANSITION.test(block);
    if (++blocks >= (isLog ? SEARCHED_LOG_BLOCKS : SEARCHED_BLOCKS)) break;
  }
  return hasPorts
    ? refuse(source.path, 'it is a log of ptp4l with no offset in it, so ptp4l never measured one')
    : undefined;
}

/** The log of ptp4l, phc2sys or ts2phc as a table, from a terminal, a system log or Docker. Undefined for any other file. */
export function linuxptpTable(source: TextSource): Table | undefined {
  const words = firstSampleLine(source)?.trim().split(/\s+/);
  if (!words) return undefined;
  let [watch, ports] = [new SilenceWatch(wallClockS), new PortWatch()];
  const dialect: Dialect = {
    name: 'a linuxptp log',
    headings: HEADINGS,
    channel: 1,
    offset: 3,
    frequency: 4,
    delay: 5,
    maxOffset: 6,
    // The servo is unlocked in s0, and steps the clock in s1. A summary does not say.
    isLocked: (cells) => cells[2] !== 's0' && cells[2] !== 's1' && cells[2] !== 'holdover',
    isHoldover: (cells) => cells[2] === 'holdover',
    isLost: (cells) => cells[2] === 'lost',
    silenceOf: (channel) => watch.silenceOf(channel),
    stuckSources: () => ports.stuckSources(),
    startsUp: (channel) => ports.started.has(channel),
    columnOfWord: (word) => HEADINGS.findIndex((heading) => heading.startsWith(`${words[word - 2]} (`)),
  };
  function* samples(all: Iterable<Row>) {
    for (const row of all) if (row.cells.length > 0 && row.cells[2] !== 'lost') yield row;
  }
  const shared = new Set<string>();
  firstOf(samples(rowsIn(source, new Set(), (name) => shared.add(name))), SURVEYED_ROWS);
  const onShared = (name: string, line: number) =>
    refuse(
      `${source.path}, line ${line}`,
      `two processes of ${name} write here in turn. Keep the lines of one, or give each a message_tag`,
    );
  const rows = () => {
    [watch, ports] = [new SilenceWatch(wallClockS), new PortWatch()];
    return rowsIn(source, shared, onShared, watch, ports);
  };
  const sample = firstOf(samples(rows()), 1000);
  return { path: source.path, delimiter: '', headings: HEADINGS, titles: [], sample, dialect, rows };
}
