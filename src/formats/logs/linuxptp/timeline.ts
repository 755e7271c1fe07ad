// Gives each line of a linuxptp log its time, through reboots and across several hosts.
import { dayOf, stampIn } from '../../table/stamp.ts';
import type { OwnLine } from './parse-line.ts';
import { hostOf } from './processes.ts';

const MAX_HOSTS = 1000;
/** Lines come a little out of order, and a system log stamps them in whole seconds. A reboot takes longer than both. */
const LEAST_REBOOT_S = 5;
const WALL_CLOCK = /^.*?\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)?/;

interface Host {
  readonly firstLine: number;
  /** The uptime and the system log's stamp in its last line. */
  uptimeS: number;
  wallS: number;
  /** Added to its uptime, so that its time runs on through a reboot. */
  bootS: number;
  latestS: number;
  /** `elapsedS` at its last line. */
  elapsedS: number;
}

/** Where a line stands. */
export interface Moment {
  readonly host: Host | undefined;
  readonly line: number;
  /** NaN if the line has no time. */
  readonly timeS: number;
  readonly elapsedS: number;
  /** What the system log's stamps have gained on the uptime since the host's last line, other than by a reboot. */
  readonly slipS: number;
}

function wallClockS(before: string): number {
  const stamp = before.includes(':') ? stampIn(WALL_CLOCK.exec(before)?.[0].replace(/\s+/g, ' ') ?? '') : undefined;
  return stamp ? dayOf(stamp.date, 'ymd') * 86_400 + stamp.secondsS - stamp.zoneS + stamp.fractionNs / 1e9 : Number.NaN;
}

/**
 * Times the lines of a log, in which each host counts from its own boot. It is told only of linuxptp's own lines, as
 * the rest of a system log goes on after the programs are shut down.
 */
export class Timeline {
  private readonly hosts = new Map<string, Host>();
  /** The least time that can have gone by, given the order of the hosts' lines. */
  private elapsedS = 0;
  private last = { before: '', wallS: Number.NaN };

  /** `isRestart` says that a new process has taken the place of the writer's last one. */
  momentOf({ writer, uptimeS: own, before }: OwnLine, line: number, isRestart: boolean): Moment {
    if (before !== this.last.before) this.last = { before, wallS: wallClockS(before) };
    const { wallS } = this.last;
    const uptimeS = own ?? wallS;
    const name = own === undefined ? `${hostOf(writer.origin)} wall` : hostOf(writer.origin);
    let host = this.hosts.get(name);
    if (Number.isNaN(uptimeS) || (!host && this.hosts.size === MAX_HOSTS))
      return { host: undefined, line, timeS: uptimeS, elapsedS: this.elapsedS, slipS: 0 };
    if (!host) {
      host = { firstLine: line, uptimeS, wallS, bootS: 0, latestS: uptimeS, elapsedS: this.elapsedS };
      this.hosts.set(name, host);
    }
    // After a reboot or a sleep, only a system log's own stamps tell how much time went by.
    const slipS = wallS - host.wallS - (uptimeS - host.uptimeS) || 0;
    const isReboot = slipS > LEAST_REBOOT_S && (isRestart || uptimeS < host.uptimeS);
    if (isReboot) host.bootS += slipS;
    const timeS = host.bootS + uptimeS;
    const latestS = Math.max(host.latestS, timeS);
    this.elapsedS = Math.max(this.elapsedS, host.elapsedS + latestS - host.latestS);
    host.uptimeS = uptimeS;
    host.wallS = wallS;
    host.latestS = latestS;
    host.elapsedS = this.elapsedS;
    return { host, line, timeS, elapsedS: this.elapsedS, slipS: isReboot ? 0 : slipS };
  }

  /** For how long the log goes on after a line. */
  afterS({ host: own, line, timeS, elapsedS }: Moment): number {
    const goesOnS = [...this.hosts.values()].map((host) => {
      const laterS = host.latestS - timeS;
      if (host === own) return laterS;
      // The log of another host may just have been appended.
      if (!own || host.firstLine > line) return 0;
      // Containers share an uptime, and their lines may come in batches that end together.
      return Math.min(host.elapsedS - elapsedS, Math.abs(laterS));
    });
    return Math.max(0, ...goesOnS);
  }
}
