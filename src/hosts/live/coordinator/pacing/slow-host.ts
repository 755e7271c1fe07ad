// Warns when the machine is too slow to run the network at the chosen speed.

const LIMIT_S = 1;
/** Lag must last this long before a warning, as a single stall passes by itself. */
const LASTING_S = 3;
const FIRST_REPEAT_S = 30;
const HEADROOM = 0.7;

/** Watches the worst lag, and words the warning for a host that cannot keep up. Times are wall seconds. */
export class SlowHostWatch {
  private since: { wallS: number; lagS: number } | undefined;
  private quietUntilS = -Infinity;
  private repeatS = FIRST_REPEAT_S;

  /** `mayBeSlower` is false for a run with external ports. */
  constructor(
    private readonly speed: number,
    private readonly mayBeSlower = true,
  ) {}

  check(lagS: number, wallS: number): string | undefined {
    if (!(lagS > LIMIT_S)) {
      this.since = undefined;
      return undefined;
    }
    this.since ??= { wallS, lagS };
    const spanS = wallS - this.since.wallS;
    if (spanS < LASTING_S || wallS < this.quietUntilS) return undefined;
    this.quietUntilS = wallS + this.repeatS;
    this.repeatS *= 2;
    // Lag that grows by g seconds a second means that the host does (1 - g) of the work.
    const share = Math.min(1, Math.max(0.1, 1 - (lagS - this.since.lagS) / spanS));
    const speed = Math.max(0.001, Number((this.speed * share * HEADROOM).toPrecision(1)));
    const advice = this.mayBeSlower
      ? `Try --speed ${speed}, --speed auto, or fewer processes.`
      : 'External ports need real time, so try fewer nodes, or put them in fewer processes.';
    return `This host cannot keep up: the lag is ${lagS.toFixed(1)} s. Lag is not time error, but results come late. ${advice}`;
  }
}
