// The Syncs that a grandmaster or a boundary clock sends from its own clock.
import type { ClockIdentity } from '../../../wire/types.ts';
import type { DisciplinedClock } from '../../disciplined-clock.ts';
import { elapsedNs, fractionNs, toTimestamp } from '../../instant.ts';
import { logIntervalOf } from '../../interval.ts';
import { UNKNOWN_CLOCK, UNKNOWN_STEPS } from '../../messages.ts';
import { ALL, type TimerEffects } from '../../platform.ts';
import { Alarm } from '../../timers.ts';
import type { Domain, Port } from '../port.ts';
import type { SyncSender } from './sender.ts';
import { FIRST_TIME_BASE, nextTimeBase, type TimeBase } from './time-base.ts';
import type { Transit } from './transit.ts';

const SYNC_TIMER: TimerEffects = { sends: 'Sync', on: 'transmitter-ports', runs: 'in-turn' };

/** What the origin asks of its instance. */
export interface OriginOwner {
  readonly identity: ClockIdentity;
  readonly clock: DisciplinedClock;
  readonly isGrandmaster: boolean;
  readonly servesTime: boolean;
  readonly hasTimeSource: boolean;
  readonly latest: Transit | undefined;
  egressPorts(): readonly Port[];
  /** The instance is about to send a Sync on each transmitter port. */
  serving(): void;
}

export class Origin {
  private readonly alarm: Alarm;
  private timeBase: TimeBase = FIRST_TIME_BASE;
  /** The steps of the clock that `timeBase` has reported. */
  private steps = 0;
  private sentAsGrandmaster = false;
  private driftPerS = 0;
  /** Whether the clock has followed another node since it last took the time of its source, and the source's returns by then. */
  private hasFollowed = false;
  private sourceReturns = 0;

  constructor(
    private readonly domain: Domain,
    private readonly owner: OriginOwner,
    private readonly sender: SyncSender,
  ) {
    this.alarm = new Alarm(domain.platform, SYNC_TIMER, domain.index, ALL, () => this.sendOnAllPorts());
  }

  get running(): boolean {
    return this.alarm.running;
  }

  /** A source in holdover is no better than the time that the node has had from another since, so that time runs on. */
  get servesSource(): boolean {
    const { hasTimeSource, clock } = this.owner;
    return (
      hasTimeSource && !(this.hasFollowed && clock.steps > 0 && this.domain.platform.timeSourceSwitches() % 2 === 1)
    );
  }

  /** Each starts the Syncs, if the node serves time and they are not running yet. */
  startAfter(afterNs: number): void {
    if (!this.running && this.owner.servesTime) this.alarm.set(afterNs);
  }

  startAfterInterval(): void {
    this.startAfter(this.domain.platform.waitNs('sync-interval', this.alarm));
  }

  startWithinInterval(): void {
    if (!this.running) this.startAfter(this.domain.platform.phaseNs('sync-interval', this.alarm));
  }

  /** The node has used another's Sync, so when it next sends as grandmaster, that is a change of grandmaster. */
  stepDown(): void {
    this.sentAsGrandmaster = false;
    this.hasFollowed = true;
  }

  clockStepped(stepNs: number): void {
    if (this.sentAsGrandmaster) this.timeBase = nextTimeBase(this.timeBase, stepNs, 0);
  }

  /** Brings the clock and the time base up to date. A grandmaster takes the time of its source, by a step if that is new or back. */
  refresh(): void {
    const { clock, isGrandmaster, latest } = this.owner;
    const { platform } = this.domain;
    const takesOver = isGrandmaster && !this.sentAsGrandmaster;
    this.sentAsGrandmaster = isGrandmaster;
    this.driftPerS = 0;

    if (isGrandmaster && this.servesSource) {
      const { time, rateOffset, driftPerS } = platform.readTimeSource();
      this.driftPerS = driftPerS;
      const returns = platform.timeSourceSwitches() >> 1;
      if (takesOver || returns !== this.sourceReturns) clock.set(platform.now(), time, rateOffset);
      else clock.track(platform.now(), time, rateOffset);
      this.sourceReturns = returns;
      this.hasFollowed = false;
    }
    if (takesOver && latest) {
      // The change is against where the last grandmaster's time would be by now.
      const now = platform.now();
      const expectedNs = elapsedNs(latest.ingress, now) * (1 + latest.rate.offset);
      const changeNs = elapsedNs(latest.estimate, clock.read(now)) - expectedNs;
      this.timeBase = nextTimeBase(
        latest.information ?? this.timeBase,
        changeNs,
        clock.rateOffset - latest.rate.offset,
      );
    } else if (clock.steps !== this.steps && !takesOver) {
      this.timeBase = nextTimeBase(this.timeBase, clock.lastStepNs, 0);
    }
    this.steps = clock.steps;
  }

  send(port: Port, logInterval: number): void {
    const { clock, isGrandmaster, identity, latest } = this.owner;
    const { timeBase, driftPerS } = this;
    const upstream = isGrandmaster ? undefined : latest;
    const grandmasterIdentity = isGrandmaster ? identity : (upstream?.grandmasterIdentity ?? UNKNOWN_CLOCK);
    const stepsRemoved = upstream ? Math.min(upstream.stepsRemoved + 1, UNKNOWN_STEPS) : 0;
    this.sender.send(port, port.build.sync(undefined, logInterval, 0), (egress) => {
      const time = clock.read(egress);
      const rate = { offset: clock.rateOffset, driftPerS };
      return {
        origin: toTimestamp(time),
        correctionNs: fractionNs(time),
        rate,
        timeBase,
        grandmasterIdentity,
        stepsRemoved,
      };
    });
  }

  private sendOnAllPorts(): void {
    const { owner, alarm, domain } = this;
    if (!owner.servesTime) return;
    this.refresh();
    owner.serving();
    for (const port of owner.egressPorts()) this.send(port, logIntervalOf(domain.syncIntervalNs));
    alarm.count++;
    alarm.set(domain.platform.waitNs('sync-interval', alarm));
  }
}
