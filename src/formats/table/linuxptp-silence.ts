import type { Silence } from './types.ts';

const MAX_HOSTS = 1000;
/** Lines come a little out of order, and a system log stamps them in whole seconds. A reboot takes longer than both. */
export const LEAST_REBOOT_S = 5;

interface Host {
  readonly firstLine: number;
  /** Of its last line. */
  uptimeS: number;
  text: string;
  /** Added to its uptime, so that its time runs on through a reboot. */
  bootS: number;
  latestS: number;
  /** `elapsedS` at its last line. */
  elapsedS: number;
}

interface Source {
  readonly firstS: number;
  /** These are of its last sample. */
  host: Host;
  line: number;
  timeS: number;
  elapsedS: number;
}

/**
 * Finds for how long a log goes on without the samples of each source. It is told only of linuxptp's own lines, as the
 * rest of a system log goes on after the programs are shut down.
 */
export class SilenceWatch {
  private readonly hosts = new Map<string, Host>();
  private readonly sources = new Map<string, Source>();
  private readonly lostAtS = new Map<string, number>();
  private host: Host | undefined;
  private line = 0;
  /** Each host counts from its own boot. This is the least time that can have gone by, given the order of their lines. */
  private elapsedS = 0;

  constructor(private readonly wallClockS: (text: string) => number) {}

  heard(name: string, uptimeS: number, text: string, line: number): void {
    let host = this.hosts.get(name);
    if (Number.isNaN(uptimeS) || (!host && this.hosts.size === MAX_HOSTS)) {
      this.host = undefined;
      return;
    }
    if (!host) {
      host = { firstLine: line, uptimeS, text, bootS: 0, latestS: uptimeS, elapsedS: this.elapsedS };
      this.hosts.set(name, host);
    }
    if (uptimeS < host.uptimeS - LEAST_REBOOT_S) {
      const shiftS = host.uptimeS - uptimeS + this.wallClockS(text) - this.wallClockS(host.text);
      if (shiftS > LEAST_REBOOT_S) host.bootS += shiftS;
    }
    const latestS = Math.max(host.latestS, host.bootS + uptimeS);
    this.elapsedS = Math.max(this.elapsedS, host.elapsedS + latestS - host.latestS);
    host.uptimeS = uptimeS;
    host.text = text;
    host.latestS = latestS;
    host.elapsedS = this.elapsedS;
    this.host = host;
    this.line = line;
  }

  /** The line that was just heard is a sample of this source. */
  sampled(name: string): void {
    const { host, line, elapsedS } = this;
    if (!host) return;
    const timeS = host.bootS + host.uptimeS;
    const source = this.sources.get(name);
    if (!source) {
      this.sources.set(name, { firstS: timeS, host, line, timeS, elapsedS });
      return;
    }
    source.host = host;
    source.line = line;
    source.timeS = timeS;
    source.elapsedS = elapsedS;
  }

  /** The line that was just heard says that this source had a grandmaster, and lost it. What follows is no start-up. */
  lost(name: string): void {
    if (this.host && !this.lostAtS.has(name)) this.lostAtS.set(name, this.host.bootS + this.host.uptimeS);
  }

  silenceOf(name: string): Silence {
    const source = this.sources.get(name);
    if (!source) return { lostS: Infinity, afterS: 0 };
    const goesOnS = [...this.hosts.values()].map((host) => {
      const laterS = host.latestS - source.timeS;
      if (host === source.host) return laterS;
      // The log of another host may just have been appended.
      if (host.firstLine > source.line) return 0;
      // Containers share an uptime, and their lines may come in batches that end together.
      return Math.min(host.elapsedS - source.elapsedS, Math.abs(laterS));
    });
    return { lostS: (this.lostAtS.get(name) ?? Infinity) - source.firstS, afterS: Math.max(0, ...goesOnS) };
  }
}
