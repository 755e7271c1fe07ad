const MAX_SOURCES = 1000;
/** A port in one of these states has found its place in the network. */
const IN_PLACE = /^(SLAVE|PASSIVE|(PRE_|GRAND_)?MASTER)$/;

/** Follows the states of each ptp4l's ports, which are all that it logs when it cannot synchronize. */
export class PortWatch {
  /** The states that ports have taken since their source's last sample. */
  private readonly states = new Map<string, Map<string, string>>();
  private readonly sampledSources = new Set<string>();

  entered(name: string, port: string, state: string): void {
    if (!this.states.has(name) && this.states.size < MAX_SOURCES) this.states.set(name, new Map());
    this.states.get(name)?.set(port, state);
  }

  sampled(name: string): void {
    this.sampledSources.add(name);
    if (this.states.size > 0) this.states.delete(name);
  }

  /** Those that still wait for the time of a grandmaster, or have had neither a sample nor a port in its place. */
  stuckSources(): string[] {
    return [...this.states].flatMap(([name, ports]) => {
      const states = [...ports.values()];
      const isIdle = !this.sampledSources.has(name) && !states.some((state) => IN_PLACE.test(state));
      return isIdle || states.includes('UNCALIBRATED') ? [name] : [];
    });
  }
}
