// The lines of ptp4l, phc2sys and ts2phc, as linuxptp 1.6 to 4.4 print them, and as system logs and Docker keep them.
import { plainText } from '../../../support/refusal.ts';
import type { SampleValues } from '../log.ts';
import { unwrapped } from './json-line.ts';

/** "master offset -12 s2 freq -10000 path delay 500". phc2sys and ts2phc name a clock first, and may have no delay. */
const SERVO = /offset\s+([-+]?\d+)\s+s(\d)\s+freq\s+([-+]?\d+)(?:\s+(?:path\s+)?delay\s+(-?\d+))?(\s+holdover)?\s*$/i;
/** With many Syncs a second: "rms 73 max 144 freq -5828 +/- 88 delay 234 +/- 0". */
const SUMMARY = /rms\s+\d+\s+max\s+(\d+)\s+freq\s+([-+]?\d+)\s+\+\/-\s+\d+(?:\s+delay\s+(-?\d+)\s+\+\/-\s+\d+)?\s*$/i;
/** A ts2phc that runs free logs only the offset, and so does one that leaves holdover. */
const FREE = /(?<!UTC )\boffset\s+(-?\d+)\s*$|lost holdover lock \(offset\s+(-?\d+)\)\s*$/i;
/** Port 0 is only for management. */
export const TRANSITION = /port ([1-9]\d*)[^:]*: ([A-Z_]+) to ([A-Z_]+)(?= on |\s*$)/i;
/** Seconds from boot: "ptp4l[101.000]:" on a terminal, and "ptp4l[873]: [101.000]" in a system log. */
const UPTIME = /^(.*)\[ *(\d+\.\d+)\]:?(.*)$/;
const PROGRAM = /\b(ptp4l|phc2sys|ts2phc)/i;
/** What stands before any message of the programs' own, unlike one that only names them. */
const OWN_PREFIX = /^.*?\b(?:ptp4l|phc2sys|ts2phc)(?:\[[\d.]+\])?: (?:(?:ptp4l|phc2sys|ts2phc)?\[\d+\.\d+\])?/i;
/** `journalctl -o cat` leaves out the program's name. The kernel's stamps have six decimals. */
const BARE_PREFIX = /^\[\d+\.\d{3}\]/;
/** A tag with no brackets can be told only from a message that is known. */
const TAG =
  /^:? *(\[[^\]]+\]|[^\s:].{0,80}?(?= (?:selected (?:local|best master) clock|Waiting for ptp4l|port \d+(?: \(\S+\))?: )))/i;

/** BusyBox's syslog puts a priority between the host and the program. */
const AFTER_HOST = /(\s(daemon|user|local\d)\.(debug|info|notice|warn\w*|err\w*|crit|alert|emerg))?[\s|:]+$/;

/** Who wrote a line. */
export interface Writer {
  /** The program, and any tag or clock that it names. */
  readonly name: string;
  /** The host, container or file that stands before the program's name, and the id of its process. */
  readonly origin: string;
}

export interface OwnLine {
  readonly writer: Writer;
  readonly uptimeS: number | undefined;
  /** What a system log or Docker put before the uptime. */
  readonly before: string;
  readonly message: string;
  readonly measured?: SampleValues;
}

/** A line without the JSON around it, and without what a spreadsheet or a web page did to it. */
export function plainLine(written: string): string {
  const text = unwrapped(written);
  if (!/[^\t -~]|[",;`]/.test(text)) return text;
  const unquoted = /^".*"[\s,;]*$/.test(text) ? text.replaceAll('"', '') : text;
  return plainText(unquoted.replace(/(?<=\[\d+),(?=\d+\])|(?<=:\d\d),(?=\d{3})/g, '.').replace(/[,;`]/g, ' '));
}

function writerOf(before: string, between: string): Writer {
  const names = between.replace(/\b(master|phc|sys)\s*$/i, '').replace(/\s+/g, ' ');
  const match = /(?:ptp4l|phc2sys|ts2phc)(\[\d+\])?(?::|$)/i.exec(before);
  const word = /[^ ]*$/.exec(before.slice(0, match?.index ?? 0).replace(AFTER_HOST, ''))?.[0] ?? '';
  return {
    name: `${PROGRAM.exec(before)?.[1]?.toLowerCase() ?? 'ptp4l'} ${names.trim()}`.trim(),
    origin: (/\d:\d\d|^[\d[.]*\]?$/.test(word) ? '' : word) + (match?.[1] ?? ''),
  };
}

const optional = (text: string | undefined): number | undefined => (text === undefined ? undefined : Number(text) + 0);

function measuredIn(text: string): [match: RegExpExecArray, SampleValues] | undefined {
  const servo = SERVO.exec(text);
  if (servo) {
    const [, offset, code, ppb, delay, holdover] = servo;
    // The servo is unlocked in s0, and steps the clock in s1.
    const state = holdover ? 'holdover' : Number(code) < 2 ? 'unlocked' : 'locked';
    // Until it has a delay, a ptp4l that runs free logs zeros that are no measurement.
    if (offset === '0' && code === '0' && delay === '0') return [servo, { state }];
    return [servo, { state, offset: optional(offset), delay: optional(delay), adjustment: Number(ppb) / 1e3 + 0 }];
  }
  const summary = SUMMARY.exec(text);
  if (summary) {
    const [, max, ppb, delay] = summary;
    return [summary, { state: 'locked', max: Number(max), delay: optional(delay), adjustment: Number(ppb) / 1e3 + 0 }];
  }
  const free = /ts2phc[[:]|^\[/i.test(text) && !/(ptp4l|phc2sys)[[:]/i.test(text) ? FREE.exec(text) : null;
  return free ? [free, { state: free[2] ? 'holdover' : 'unlocked', offset: optional(free[1] ?? free[2]) }] : undefined;
}

/** Returns a parser, which gives undefined for the line of another program. */
export function lineParser(): (text: string) => OwnLine | undefined {
  let last = { before: '', between: '', writer: writerOf('', '') };
  return (text) => {
    const [match = TRANSITION.exec(text), measured] = measuredIn(text) ?? [];
    const prefix = match
      ? text.slice(0, match.index)
      : ((PROGRAM.test(text) && OWN_PREFIX.exec(text)) || BARE_PREFIX.exec(text))?.[0];
    if (prefix === undefined) return undefined;
    const message = text.slice(prefix.length);
    const [, before = prefix, uptime, named = prefix.replace(/^.*(: |^)/, '')] = UPTIME.exec(prefix) ?? [];
    const between = match ? named : (TAG.exec(message)?.[1] ?? '');
    if (before !== last.before || between !== last.between)
      last = { before, between, writer: writerOf(before, between) };
    // With neither an uptime nor an id, a line may only name the program, as a shell's "phc2sys: command not found" does.
    if (!match && uptime === undefined && !last.writer.origin.endsWith(']')) return undefined;
    return { writer: last.writer, uptimeS: optional(uptime), before, message, measured };
  };
}
