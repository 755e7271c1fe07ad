// Recognizes a log of ptp4l, phc2sys or ts2phc, and turns its lines into samples and events.
import { refuse } from '../../../support/refusal.ts';
import { firstOf, type Lines } from '../../table/rows.ts';
import { linesOf } from '../lines.ts';
import { type Entry, type Life, type Log, type LogColumn, OTHER, sampleOf } from '../log.ts';
import { lineParser, type OwnLine, plainLine, TRANSITION, type Writer } from './parse-line.ts';
import { hostOf, Processes } from './processes.ts';
import { type Moment, Timeline } from './timeline.ts';

/** Any line that may hold an offset, such as one that is garbled, or of a version that is not known. */
const OFFSET = /(?<!UTC )\boffset[\s:=]+[-+]?\d|\brms\s+\d|\ss\d\s+freq\b/i;
const DOUBTS = [
  // A program that dies logs nothing itself.
  [
    /\b(?:ptp4l|phc2sys|ts2phc)\S*\.service: (?:Failed with|Main process exited,? code=(?!exited,? status=0))|Failed to start (?:ptp4l|phc2sys|ts2phc)/,
    'says that a program failed',
  ],
  // The next offset need not show it.
  [/clockcheck: clock |failed to (?:adjust|step) /i, 'reports a fault of the clock'],
  // OpenShift's daemon adds such lines to the log.
  [/\b(?:dpll|gnss|GM)\[\d+\]:.* s[01]\s*$/, 'says that the source of time is not locked'],
] as const;
const TROUBLES = [
  [/timed out while polling for tx timestamp|poll tx timestamp timeout/i, 'tx-timestamp-timeout'],
  [/(?<!FAULTY) to FAULTY/i, 'port-faulty'],
  [/clockcheck: clock /i, 'clock-jump'],
] as const;
/** A tag may end in {level}, which is 6 for a sample and 3 to 7 for other messages. */
const LEVEL = /:[3-7]\]/;
const COLUMNS = [
  { heading: 'offset (ns)', role: 'offset' },
  { heading: 'freq (ppb)', role: 'adjustment' },
  { heading: 'delay (ns)', role: 'delay' },
  { heading: 'max (ns)', role: 'max' },
] as const;

/** A system log may hold much else before the first sample, but a table of numbers is not searched for long. */
const [SEARCHED_BLOCKS, SEARCHED_LOG_BLOCKS] = [2, 2000];
const SURVEYED_SAMPLES = 5000;
/** A system clock may be stepped by the 37 s between TAI and UTC, and a busy system log stamps its lines late. */
const MOST_SLIP_S = 60;
/** Under systemd, -m puts each line in the journal twice, within this many lines. */
const REPEATED_WITHIN = 16;

/** What only several lines show of a source's name. The start of the log is read once for it. */
interface Naming {
  /** Names that several processes use in turn, so that each needs its origin too. */
  readonly shared: Set<string>;
  /** Tags whose last digit is no level, as in "[dom:0]", up to that digit. */
  readonly numbered: Set<string>;
}

interface Source {
  /** Of the processes that have had samples under this name, the latest first. */
  origins: string[];
  firstS: number;
  last?: Moment;
  lastLine?: OwnLine;
  /** When a port first left SLAVE. */
  leftS?: number;
}

/** One pass over a log. `onShared` is told when a process takes turns with another, unlike one that replaces it. */
class Pass {
  private readonly processes = new Processes();
  private readonly timeline = new Timeline();
  private readonly sources = new Map<string, Source>();
  private readonly recent: string[] = [];
  private originS = Number.NaN;
  private hasSamples = false;

  constructor(
    private readonly naming: Naming,
    private readonly onShared: (name: string, line: number) => void,
  ) {}

  *entries(source: Lines): Generator<Entry> {
    const parse = lineParser();
    for (const { line, text: written, unfinished } of linesOf(source)) {
      const text = plainLine(written);
      const own = parse(text);
      if (own?.measured && !this.isCut(own)) {
        yield* this.sampleEntries(own, line);
        continue;
      }
      const entries = own ? this.messageEntries(own, line) : [];
      const doubt = DOUBTS.find(([pattern]) => pattern.test(text))?.[1];
      // The last line of a log that is still being written may be cut short.
      const isUnread = !unfinished && (own !== undefined || /\sfreq\s/i.test(text)) && OFFSET.test(text);
      if (doubt || isUnread) entries.push({ kind: 'hole', line, text, doubt });
      yield* entries.length > 0 ? entries : [OTHER];
    }
    for (const name of this.processes.stuckSources()) yield { kind: 'lost', line: 0, timeNs: Number.NaN, source: name };
  }

  lifeOf(name: string): Life {
    const { firstS = Number.NaN, last, leftS = Infinity, origins = [] } = this.sources.get(name) ?? {};
    const afterS = last ? this.timeline.afterS(last) : 0;
    const hosts = [...new Set(origins.map(hostOf).reverse())];
    return { hosts, startsUp: this.processes.started.has(name), leftS: last ? leftS - firstS || 0 : Infinity, afterS };
  }

  /** A servo's line that stops after its offset looks like that of a ts2phc that runs free, but for its padding. */
  private isCut({ writer, message }: OwnLine): boolean {
    if (message.length >= 'offset -123456789'.length) return false;
    return this.sources.get(this.nameOf(writer))?.lastLine?.measured?.adjustment !== undefined;
  }

  private nameOf({ name, origin }: Writer): string {
    const { shared, numbered } = this.naming;
    const level = name.search(LEVEL);
    const plain = level < 0 || numbered.has(name.slice(0, level)) ? name : name.replace(LEVEL, ']');
    return shared.has(plain) ? `${plain} ${origin}`.trim() : plain;
  }

  private place(own: OwnLine, line: number) {
    const name = this.nameOf(own.writer);
    const source = this.sources.get(name) ?? { origins: [], firstS: Number.NaN };
    const isRestart = source.origins.length > 0 && !source.origins.includes(own.writer.origin);
    const moment = this.timeline.momentOf(own, line, isRestart);
    if (Number.isNaN(this.originS)) this.originS = moment.timeS;
    const timeNs = Math.round((moment.timeS - this.originS) * 1e6) * 1e3;
    const entries: Entry[] = [];
    if (moment.slipS > MOST_SLIP_S && this.hasSamples) {
      // The system clock may just have been set, so the times stay as they are.
      const doubt = `is stamped ${Math.round(moment.slipS)} s later than its uptime allows`;
      entries.push({ kind: 'hole', line, text: own.writer.name, doubt });
    }
    return { name, source, moment, timeNs, entries };
  }

  private sampleEntries(own: OwnLine, line: number): Entry[] {
    const { writer, measured = {} } = own;
    const digit = writer.name.search(/:[0-57-9]\]/);
    if (digit >= 0) this.naming.numbered.add(writer.name.slice(0, digit));
    const { name, source, moment, timeNs, entries } = this.place(own, line);
    this.sources.set(name, source);
    if (source.last?.timeS === moment.timeS && source.lastLine?.message === own.message) return [];
    if (source.origins[0] !== writer.origin) {
      if (source.origins.includes(writer.origin)) this.onShared(name, line);
      source.origins = [writer.origin, ...source.origins.slice(0, 100)];
    }
    if (measured.state === 'holdover' && source.lastLine?.measured?.state !== 'holdover')
      entries.push({ kind: 'trouble', type: 'holdover', line, timeNs, source: name });
    if ((measured.offset ?? measured.max) !== undefined) {
      this.processes.sampled(name, writer.origin, line);
      if (!source.last) source.firstS = moment.timeS;
      source.last = moment;
      source.lastLine = own;
      this.hasSamples = true;
    }
    // The hole lies at this sample, and so follows it.
    return [sampleOf(line, timeNs, name, measured), ...entries];
  }

  private messageEntries(own: OwnLine, line: number): Entry[] {
    const { name, source, moment, timeNs, entries } = this.place(own, line);
    const { message, writer } = own;
    const key = `${name} ${writer.origin} ${moment.timeS} ${message.replace(/^:? */, '')}`;
    if (moment.timeS >= 0 && this.recent.includes(key)) return entries;
    if (this.recent.push(key) > REPEATED_WITHIN) this.recent.shift();
    const at = { line, timeNs, source: name };
    if (this.processes.heard(name, writer.origin, line, message))
      entries.push({ kind: 'trouble', type: 'grandmaster-change', ...at });
    for (const [pattern, type] of TROUBLES) if (pattern.test(message)) entries.push({ kind: 'trouble', type, ...at });
    const [, , from = '', to = ''] = TRANSITION.exec(message.toUpperCase()) ?? [];
    if (from === 'SLAVE') this.sources.set(name, { leftS: moment.timeS, ...source });
    const follows = (state: string) => state === 'SLAVE' || state === 'UNCALIBRATED';
    if (follows(from) && !follows(to)) entries.push({ kind: 'lost', ...at });
    return entries;
  }
}

/** The first sample, or '' if the programs wrote only other lines. Undefined for any other file. */
function firstSampleIn(source: Lines): string | undefined {
  const parse = lineParser();
  let [blocks, isSystemLog, isOurs] = [0, false, false];
  for (const block of source.blocks()) {
    const lines = /ptp4l|phc2sys|ts2phc|\bfreq|\bport /i.test(block) ? block.split('\n').map(plainLine) : [];
    const own = lines.filter((text) => !text.startsWith('#') && parse(text));
    const sample = own.find((text) => parse(text)?.measured);
    if (sample !== undefined) return sample;
    // A table of numbers may quote a message in a title or a note.
    isOurs ||= own.length > lines.filter((text) => /\d/.test(text) && !/[a-z]{4}/i.test(text)).length;
    isSystemLog ||= /\w\[[\d.]+\]: /.test(block);
    if (++blocks >= (isSystemLog ? SEARCHED_LOG_BLOCKS : SEARCHED_BLOCKS)) break;
  }
  return isOurs ? '' : undefined;
}

/** The log of ptp4l, phc2sys or ts2phc, from a terminal, a system log or Docker. Undefined for any other file. */
export function linuxptpLog(source: Lines): Log | undefined {
  const first = firstSampleIn(source);
  if (first === undefined) return undefined;
  const naming: Naming = { shared: new Set(), numbered: new Set() };
  function* samples(pass: Pass) {
    for (const entry of pass.entries(source)) if (entry.kind === 'sample') yield entry;
  }
  firstOf(samples(new Pass({ ...naming, shared: new Set() }, (name) => naming.shared.add(name))), SURVEYED_SAMPLES);
  const pass = new Pass(naming, (name, line) =>
    refuse(
      `${source.path}, line ${line}`,
      `two processes of ${name} write here in turn. Keep the lines of one, or give each a message_tag`,
    ),
  );
  // A column's number counts the words of a line, and each number follows its name.
  const words = first.toLowerCase().trim().split(/\s+/);
  const columnAt = (_: string, i: number): LogColumn =>
    COLUMNS.find(({ heading }) => heading.startsWith(`${words[i - 1]} (`)) ?? { heading: '' };
  const byWord = words.map(columnAt);
  return {
    path: source.path,
    name: 'a linuxptp log',
    columns: [...byWord, ...COLUMNS.filter((column) => !byWord.includes(column))],
    notes: {
      max: "The log has only the largest magnitude in each of its summaries. For every sample, set linuxptp's summary_interval to logSyncInterval.",
    },
    entries: pass.entries(source),
    lifeOf: (name) => pass.lifeOf(name),
  };
}
