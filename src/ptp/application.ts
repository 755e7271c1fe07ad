import { ClockTarget } from './clock-target.ts';
import type { SystemConfig } from './config.ts';
import { DisciplinedClock, type Measurement } from './disciplined-clock.ts';
import type { InstanceOwner, PtpInstance } from './instance/instance.ts';
import type { Transit } from './instance/sync/transit.ts';
import { elapsedNs } from './instant.ts';
import { receiptTimeoutNs } from './interval.ts';
import type { Methods } from './methods/methods.ts';
import { ALL, type Platform, type TimerEffects } from './platform.ts';
import { Alarm } from './timers.ts';
import type { ApplicationView, StandbyState } from './views.ts';

const PRIMARY = 0;
const SECONDARY = 1;
const START_UP_TIMER: TimerEffects = { sends: 'Sync', on: 'transmitter-ports', runs: 'starts-syncs' };

/**
 * The clock that the application reads. With one domain it is that instance's own. With hot standby it has a servo of
 * its own, which takes the offsets of the primary domain while that is in sync, and else those of the secondary. A
 * switch between them is then no more than a new offset, and so is slewed.
 */
export class Application implements ApplicationView, InstanceOwner {
  selected = PRIMARY;
  standbyState: StandbyState | undefined;
  readonly clock: DisciplinedClock;
  readonly target: ClockTarget | undefined;
  /** By instance. */
  readonly clocks: readonly DisciplinedClock[];
  private instances: readonly PtpInstance[] = [];
  /** Runs while a standby grandmaster waits to learn the primary's time, before it serves its own. */
  private readonly startUp: Alarm;

  constructor(
    private readonly config: SystemConfig,
    private readonly platform: Platform,
    methods: Methods,
  ) {
    const { settings, instances, boot, hotStandby, clockTarget } = config;
    const separate = config.hasServoOscillator ? platform : undefined;
    const clockAt = (index: number) =>
      new DisciplinedClock(boot, instances[index]?.bootTime ?? boot, settings.servo, methods, separate);
    this.clocks = instances.map((_, index) => clockAt(index));
    // A standby grandmaster follows the primary by serving the application's clock.
    if (!hotStandby || instances[PRIMARY]?.part === 'grandmaster')
      this.clock = this.clocks[PRIMARY] as DisciplinedClock;
    else this.clock = this.followsPrimary ? (this.clocks[SECONDARY] as DisciplinedClock) : clockAt(PRIMARY);
    this.standbyState = hotStandby ? 'init' : undefined;
    this.target =
      clockTarget &&
      new ClockTarget(clockTarget, settings.servo, clockTarget.sharesOscillator, clockTarget.boot, methods);
    this.startUp = new Alarm(platform, START_UP_TIMER, SECONDARY, ALL, () => this.startServing());
  }

  private get followsPrimary(): boolean {
    const { hotStandby, instances, hasTimeSource } = this.config;
    return hotStandby && instances[SECONDARY]?.part === 'grandmaster' && !hasTimeSource;
  }

  start(instances: readonly PtpInstance[]): void {
    const { announceReceiptTimeout, announceIntervalNs } = this.config.settings;
    this.instances = instances;
    if (this.followsPrimary) this.startUp.set(receiptTimeoutNs(announceReceiptTimeout, announceIntervalNs));
  }

  mayServe(instance: number): boolean {
    return instance !== SECONDARY || !this.startUp.running;
  }

  syncUsed(instance: number, transit: Transit): void {
    if (this.config.hotStandby) this.feed(instance, transit);
    this.platform.syncUsed(instance, transit);
    if (!this.target || instance !== this.selected) return;
    const reference = { clock: this.clock.counter, inSync: this.isSynced(instance), intervalNs: transit.intervalNs };
    this.target.update(reference, this.clock.ticksAt(this.platform.now()), this.platform.targetNow());
  }

  syncsLost(instance: number): void {
    if (this.config.hotStandby) this.select();
    if (instance === this.selected) this.target?.decouple();
  }

  serving(instance: number): void {
    if (!this.config.hotStandby) return;
    const { clock, domain } = this.instances[instance] as PtpInstance;
    const now = this.platform.now();
    const rate = { offset: clock.rateOffset, driftPerS: 0 };
    this.feed(instance, {
      ingress: now,
      estimate: clock.read(now),
      rate,
      rateKnown: true,
      intervalNs: domain.syncIntervalNs,
    });
  }

  private feed(instance: number, measurement: Measurement): void {
    const { clock } = this;
    this.select();
    if (instance !== this.selected || clock === this.clocks[instance]) return;
    clock.steer(measurement, elapsedNs(measurement.estimate, clock.read(measurement.ingress)), this.platform.now());
    if (clock.locked && this.startUp.running) this.startServing();
  }

  private startServing(): void {
    this.startUp.stop();
    this.instances[SECONDARY]?.origin.startAfterInterval();
  }

  private isSynced(index: number): boolean {
    const instance = this.instances[index] as PtpInstance;
    return instance.isGrandmaster ? instance.servesTime : instance.inSync;
  }

  private select(): void {
    const [primary, secondary] = [this.isSynced(PRIMARY), this.isSynced(SECONDARY)];
    // A primary that is still locking is not given up, or a standby grandmaster would turn from it to itself.
    const locking = this.standbyState === 'init' && this.instances[PRIMARY]?.receivesSyncs;
    if (primary || locking) this.selected = PRIMARY;
    else if (secondary) this.selected = SECONDARY;

    if (primary && secondary) this.standbyState = this.agree() ? 'redundant' : 'not-redundant';
    else if (this.standbyState !== 'init') this.standbyState = primary || secondary ? 'not-redundant' : 'out-of-sync';
  }

  private agree(): boolean {
    const now = this.platform.now();
    const [primary, secondary] = this.clocks as [DisciplinedClock, DisciplinedClock];
    return Math.abs(elapsedNs(primary.read(now), secondary.read(now))) <= this.config.settings.standbyOffsetThresholdNs;
  }
}
