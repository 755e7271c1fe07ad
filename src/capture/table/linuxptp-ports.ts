const MAX_SOURCES = 1000;
/** A port in one of these states has no offset to measure. */
const SERVES = /^(PASSIVE|(PRE_|GRAND_)?MASTER)$/;

interface Process {
  /** The states that its ports have taken since its last sample. */
  readonly states: Map<string, string>;
  isSampled: boolean;
}

/** Follows the states of each ptp4l's ports, which are all that it logs when it cannot synchronize. */
export class PortWatch {
  /** The sources whose first sample follows a port's turning to a grandmaster. */
  readonly started = new Set<string>();
  /** By source and host. A grandmaster has no samples, so its name does not tell it from another host's ptp4l. */
  private readonly sources = new Map<string, Map<string, Process>>();

  /** Each program and tag that has logged any other line. */
  private readonly named = new Set<string>();

  heard(name: string): void {
    if (this.named.size < MAX_SOURCES) this.named.add(name);
  }

  entered(name: string, host: string, port: string, state: string): void {
    this.processOf(name, host)?.states.set(port, state);
  }

  sampled(name: string, host: string): void {
    const process = this.processOf(name, host);
    if (!process) return;
    if (!process.isSampled && /UNCALIBRATED|SLAVE/.test([...process.states.values()].join())) this.started.add(name);
    process.isSampled = true;
    if (process.states.size > 0) process.states.clear();
  }

  /** Those that still wait for the time of a grandmaster, or have had no sample and do not show that they need none. */
  stuckSources(): string[] {
    const known = [...this.sources.keys()];
    const mute = [...this.named].filter((name) => !known.some((each) => each.startsWith(name)));
    const stuck = [...this.sources].flatMap(([name, hosts]) =>
      [...hosts].flatMap(([host, process]) => {
        const states = [...process.states.values()];
        const isIdle = !process.isSampled && (states.includes('SLAVE') || !states.some((state) => SERVES.test(state)));
        if (!isIdle && !states.includes('UNCALIBRATED')) return [];
        return process.isSampled || hosts.size === 1 ? name : `${name} ${host}`.trim();
      }),
    );
    return [...stuck, ...mute];
  }

  private processOf(name: string, host: string): Process | undefined {
    if (!this.sources.has(name) && this.sources.size < MAX_SOURCES) this.sources.set(name, new Map());
    const hosts = this.sources.get(name);
    if (hosts && !hosts.has(host) && hosts.size < MAX_SOURCES) hosts.set(host, { states: new Map(), isSampled: false });
    return hosts?.get(host);
  }
}
