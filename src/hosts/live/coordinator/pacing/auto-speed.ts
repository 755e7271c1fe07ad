// `--speed auto`: real time, or as near to it as keeps the lag short. Times are wall seconds.
import { availableParallelism } from 'node:os';

/** The lag that a host at the limit of its CPU is held to. Beyond 0.25 s every process sends notices, which cost CPU too. */
export const TARGET_LAG_S = 0.18;
/** This much more lag brings the run almost to a stop, at once. */
const BRAKING_LAG_S = 0.45;
/** Each second, the estimate of what the host can do changes by this share for each second of lag off the target. */
const LEARNING_PER_S2 = 0.3;
/** Once the lag has stayed below this for so long, the host has CPU to spare, and the estimate grows ever faster. */
const [CALM_LAG_S, CALM_AFTER_S] = [0.1, 2];
const MIN_SHARE = 0.1;
const MIN_SPEED = 0.001;
/** Processes tell of their lag at least this often while it is long. */
const MEMORY_S = 0.5;
/** Every change wakes every process, so small ones wait. */
const MIN_CHANGE = 0.08;
/** About as many as one core carries in real time, while their code is cold. */
const COLD_NODES_PER_CORE = 30;

/** A large network starts slowly, as a backlog from its first second would take long to clear. */
export const startingSpeed = (nodes: number, cores = availableParallelism()): number =>
  Math.min(1, (COLD_NODES_PER_CORE * cores) / nodes);

export class AutoSpeed {
  private sustainable: number;
  private calmS = 0;
  private heard: { wallS: number; lagS: number }[] = [];

  constructor(
    private speed: number,
    private checkedS: number,
  ) {
    this.sustainable = speed;
  }

  /** Call it a few times a second, with the worst lag since the last call. It gives a speed if the run should change to it. */
  check(wallS: number, lagS: number): number | undefined {
    this.heard.push({ wallS, lagS });
    this.heard = this.heard.filter((each) => each.wallS >= Math.min(wallS - MEMORY_S, this.checkedS));
    const worstS = this.heard.reduce((most, each) => Math.max(most, each.lagS), 0);
    const excessS = Math.min(worstS - TARGET_LAG_S, BRAKING_LAG_S);
    const elapsedS = Math.min(wallS - this.checkedS, MEMORY_S);
    this.checkedS = wallS;
    this.calmS = worstS < CALM_LAG_S ? this.calmS + elapsedS : 0;
    const growth = Math.exp(-LEARNING_PER_S2 * excessS * elapsedS * Math.max(1, this.calmS / CALM_AFTER_S));
    this.sustainable = Math.min(1, Math.max(MIN_SPEED, this.sustainable * growth));
    const share = Math.min(1, Math.max(MIN_SHARE, 1 - excessS / BRAKING_LAG_S));
    const speed = Math.max(MIN_SPEED, this.sustainable * share);
    if (speed === this.speed || (speed < 1 && Math.abs(speed / this.speed - 1) < MIN_CHANGE)) return undefined;
    this.speed = speed;
    return speed;
  }
}
