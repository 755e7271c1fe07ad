// Follows the ports and the grandmaster of each linuxptp process, to find those that get no time.
import { TRANSITION } from './parse-line.ts';

const MAX_PROCESSES = 1000;
/** A port in one of these states has no offset to measure. */
const SERVES = /^(PASSIVE|(PRE_|GRAND_)?MASTER)$/;
/** A slaveOnly ptp4l also logs that it assumes the grandmaster's role, and then that it may not. */
const ROLE = /(?:port (\d+)[^:]*: )?(?:(assuming the grand master role)|master state recommended in slave only mode)/i;
const SELECTION = /selected (?:best master|(local)) clock (\S+)/i;
const WAITING = /ready,? +waiting|Waiting for ptp4l/i;
const NEWCOMER = /new foreign master (\S+)-/i;

interface Process {
  readonly name: string;
  /** Its host and its id. */
  readonly origin: string;
  /** The states that its ports have taken since its last sample. */
  readonly states: Map<string, string>;
  readonly firstLine: number;
  lastLine: number;
  isSampled: boolean;
  grandmaster?: string;
  newcomer?: string;
  /** It has had a sample since it started. Until then, its choices of grandmaster are its start-up. */
  hasFollowed?: boolean;
}

export const hostOf = (origin: string): string => (origin.includes('[') ? origin.replace(/\[\d+\]/g, '') : origin);

/** Follows each process and the states of its ports, which are all that a ptp4l logs when it cannot synchronize. */
export class Processes {
  /** The sources whose first sample follows a port's turning to a grandmaster. */
  readonly started = new Set<string>();
  /** By name and origin. One with no samples has only its origin to tell it from another of its name. */
  private readonly processes = new Map<string, Process>();

  /** Takes any message but a sample. Returns true if it changes the grandmaster. */
  heard(name: string, origin: string, line: number, message: string): boolean {
    const process = this.processOf(name, origin, line);
    const { states, grandmaster } = process;
    const [, port, from = '', to = ''] = TRANSITION.exec(message.toUpperCase()) ?? [];
    if (port) states.set(port, to);
    if (from === 'INITIALIZING') process.hasFollowed = false;
    const [role, rolePort = '1', serves] = ROLE.exec(message) ?? [];
    if (role && !(serves && states.size > 0)) states.set(rolePort, serves ? 'GRAND_MASTER' : 'LISTENING');
    // phc2sys names its clocks only in samples, and like a port it has no time until the next.
    for (const each of WAITING.test(message) ? this.namesakesOf(process).concat(process) : [])
      if (each.origin === origin && each.isSampled) each.states.set('1', 'UNCALIBRATED');
    process.newcomer = NEWCOMER.exec(message)?.[1] ?? process.newcomer;
    const [, local, selected] = SELECTION.exec(message) ?? [];
    process.grandmaster = selected ?? grandmaster;
    // ptp4l 3 repeats its choice, so in an excerpt the first is a change only if it cannot be the clock that was followed.
    const isOther = grandmaster ? selected !== grandmaster : local !== undefined || selected === process.newcomer;
    return process.hasFollowed === true && selected !== undefined && isOther;
  }

  sampled(name: string, origin: string, line: number): void {
    const process = this.processOf(name, origin, line);
    const hasTurned = !process.isSampled && /UNCALIBRATED|SLAVE/.test([...process.states.values()].join());
    if (hasTurned && !this.namesakesOf(process).some(({ isSampled }) => isSampled)) this.started.add(name);
    process.isSampled = true;
    process.hasFollowed = true;
    if (process.states.size > 0) process.states.clear();
  }

  /** Those that still wait for the time of a grandmaster, or have had no sample and do not show that they need none. */
  stuckSources(): string[] {
    return [...this.processes.values()].flatMap((process) => {
      const { name, origin, firstLine, lastLine, isSampled } = process;
      const states = [...process.states.values()];
      const all = this.namesakesOf(process);
      const local = all.filter((each) => hostOf(each.origin) === hostOf(origin));
      if (!isSampled && states.length === 0 && local.some((each) => each.origin === origin)) return [];
      // A restart follows the process that it replaces, so one that logs between the samples of another is a second.
      const isSecond =
        !isSampled && local.some((each) => each.isSampled && each.firstLine < lastLine && each.lastLine > firstLine);
      const restarts = isSecond ? [] : local.filter((each) => each.origin !== origin);
      if (restarts.some((each) => each.firstLine > lastLine)) return [];
      const hasSamples = isSampled || restarts.some((each) => each.isSampled);
      const isIdle = !hasSamples && (states.includes('SLAVE') || !states.some((state) => SERVES.test(state)));
      if (!isIdle && !states.includes('UNCALIBRATED')) return [];
      if (hasSamples || (!isSecond && all.length === local.length)) return name;
      return `${name} ${isSecond ? origin : hostOf(origin)}`.trim();
    });
  }

  /** The others of its name. Only a sample names its clock, so theirs may be longer. */
  private namesakesOf(process: Process): Process[] {
    return [...this.processes.values()].filter(
      (each) => each !== process && `${each.name} `.startsWith(`${process.name} `),
    );
  }

  private processOf(name: string, origin: string, line: number): Process {
    const { processes } = this;
    const key = `${name}\n${origin}`;
    let process = processes.get(key);
    if (!process) {
      if (processes.size === MAX_PROCESSES) processes.delete(processes.keys().next().value as string);
      process = { name, origin, states: new Map(), firstLine: line, lastLine: line, isSampled: false };
      processes.set(key, process);
    }
    process.lastLine = line;
    return process;
  }
}
