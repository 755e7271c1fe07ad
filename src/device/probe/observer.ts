// All that is measured on a running node: a probe for each domain, holdover samples and readings of its clock.
import { maxOf, minOf } from '../../physics/distribution.ts';
import type { InstanceSettings } from '../../ptp/config.ts';
import type { SyncResult } from '../../ptp/platform.ts';
import type { ApplicationView, InstanceView, PtpSystem } from '../../ptp/views.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { HOLDOVER, type Item } from '../hardware/agenda.ts';
import type { Chassis } from '../hardware/chassis.ts';
import { aheadOfRunNs } from '../hardware/time-source.ts';
import { Probe } from './probe.ts';

/** The usual syncReceiptTimeout. A longer one makes a node wait longer, but must not keep its error from being read. */
export const OVERDUE_SYNCS = 3;

const relaySpreadNs = ({ residenceNs, followUpProcessingNs }: NodeConfig): number =>
  maxOf(residenceNs) - minOf(residenceNs) + maxOf(followUpProcessingNs) - minOf(followUpProcessingNs);

/** By hop, the silence after which Syncs have stopped coming, and have not only bunched up in the relays. */
export function overdueNsOf({ nodes }: Network): (hop: number) => number {
  let [intervalNs, spreadNs] = [0, 0];
  for (const node of nodes) {
    intervalNs = Math.max(intervalNs, maxOf(node.syncIntervalNs));
    spreadNs = Math.max(spreadNs, relaySpreadNs(node));
  }
  return (hop) => Math.round((OVERDUE_SYNCS + 0.5) * intervalNs + hop * spreadNs);
}

/** Every node is grandmaster for a moment when an election begins. Only one that stays so for this long counts as serving time. */
export const SERVING_AFTER_NS = 2e9;

export class Observer {
  readonly probes: readonly Probe[];
  private readonly holdovers: (Item | undefined)[];
  /** Only for a node that may go on waiting for Syncs once they are overdue. */
  private readonly overdueNs: ((hop: number) => number) | undefined;
  private readonly wasGrandmaster: boolean[] = [];
  private applicationSteps = 0;
  private reportedSteps = 0;
  private readNs: number;
  private nextRegularNs: number;

  constructor(
    private readonly chassis: Chassis,
    private readonly system: PtpSystem,
    private readonly instances: readonly InstanceSettings[],
    private readonly startNs: number,
  ) {
    const application = system.application as ApplicationView;
    const intervalNs = application && chassis.host.clockReadings?.intervalNs;
    this.probes = system.instances.map((instance, index) => new Probe(chassis, index, instance, application));
    this.holdovers = system.instances.map(() => undefined);
    const outwaitsOverdue = chassis.config.protocol.syncReceiptTimeout > OVERDUE_SYNCS;
    this.overdueNs = outwaitsOverdue ? overdueNsOf(chassis.world.network) : undefined;
    this.readNs = startNs - 1;
    this.nextRegularNs = intervalNs ? Math.ceil(startNs / intervalNs) * intervalNs : Infinity;
  }

  syncUsed(instance: number, result: SyncResult): void {
    const { clock, selected } = this.system.application as ApplicationView;
    const { steps } = clock;
    const stepped = this.chassis.world.network.hotStandby ? steps !== this.applicationSteps : result.stepped;
    // A grandmaster's own steps are left to its readings, though it may use the Syncs of another domain.
    if (!this.system.instances[selected]?.isGrandmaster) this.applicationSteps = steps;
    const sample = (this.probes[instance] as Probe).syncSample(result, stepped);
    const { host, config, agenda } = this.chassis;
    host.sample(sample);
    this.endHoldover(instance);
    if (!this.overdueNs) return;
    const overdueNs = this.overdueNs(sample.hop);
    if (overdueNs < config.protocol.syncReceiptTimeout * result.intervalNs)
      this.holdOver(instance, agenda.nowNs + overdueNs);
  }

  private get nextReadingNs(): number {
    const { extraReadingsNs } = this.chassis.world;
    if (extraReadingsNs.length === 0 || this.nextRegularNs === Infinity) return this.nextRegularNs;
    return Math.min(this.nextRegularNs, extraReadingsNs.find((ns) => ns > this.readNs) ?? Infinity);
  }

  /** The application's clock is known only for as long as it is not steered, so this comes before each event. */
  readClockBefore(timeNs: number): void {
    if (this.nextReadingNs >= timeNs) return;
    const { world, host, phy, config, epoch, agenda } = this.chassis;
    const { clock, selected } = this.system.application as ApplicationView;
    const instance = this.system.instances[selected] as InstanceView;
    const readings = host.clockReadings as NonNullable<typeof host.clockReadings>;
    // A node with a time source sets its clock as it sends its first Sync.
    const waitNs = config.timeSource ? Infinity : world.network.roles === 'elected' ? SERVING_AFTER_NS : 0;
    const servingFromNs = this.startNs + waitNs;
    for (let atNs = this.nextReadingNs; atNs < timeNs; atNs = this.nextReadingNs) {
      const sinceNs = this.readNs;
      this.readNs = atNs;
      if (atNs === this.nextRegularNs) this.nextRegularNs += readings.intervalNs;
      if (clock.steps === 0 && !(instance.isGrandmaster && atNs >= servingFromNs)) continue;
      agenda.nowNs = atNs;
      const aheadNs = aheadOfRunNs(epoch, atNs, clock.read(phy.local(atNs)));
      const stepNs = instance.isGrandmaster ? this.servingStepNs(sinceNs, atNs) : 0;
      // A standby that serves its source gives no samples, but steers its application's clock to that source.
      const isAtLimit = instance.isGrandmaster && clock !== instance.clock && clock.isAtLimit;
      readings.take({
        node: config.id,
        timeNs: atNs,
        aheadNs,
        ...(stepNs !== 0 && { stepNs }),
        ...(isAtLimit && { atFrequencyLimit: true }),
      });
    }
    agenda.nowNs = timeNs;
  }

  /** A node sets its clock to its time source as it takes over or regains that, and a fault may step the clock beneath. */
  private servingStepNs(fromNs: number, toNs: number): number {
    const { config, phy } = this.chassis;
    const { steps, lastStepNs } = (this.system.application as ApplicationView).clock;
    const isNew = steps > Math.max(1, this.applicationSteps, this.reportedSteps);
    this.reportedSteps = steps;
    if (isNew) return lastStepNs;
    return config.servoOscillator ? 0 : phy.clock.steppedNs(toNs) - phy.clock.steppedNs(Math.max(fromNs, this.startNs));
  }

  /** An instance that neither gets Syncs nor is grandmaster gives a sample each Sync interval, until it uses one. */
  updateHoldover(nowNs: number): void {
    const { holdovers } = this;
    for (let index = 0; index < holdovers.length; index++) {
      const { receivesSyncs, isGrandmaster } = this.system.instances[index] as InstanceView;
      if (this.wasGrandmaster[index] && !isGrandmaster && nowNs >= this.startNs + SERVING_AFTER_NS)
        (this.probes[index] as Probe).hasServed = true;
      this.wasGrandmaster[index] = isGrandmaster;
      if (isGrandmaster) {
        this.probes[index]?.forget();
        this.endHoldover(index);
      } else if (!receivesSyncs && !holdovers[index]) this.holdOver(index, nowNs);
    }
  }

  private endHoldover(index: number): void {
    this.holdovers[index]?.cancel();
    this.holdovers[index] = undefined;
  }

  private holdOver(index: number, atNs: number): void {
    this.holdovers[index] = this.chassis.agenda.addAction(atNs, HOLDOVER, -1, () => {
      const sample = this.probes[index]?.holdoverSample(atNs);
      if (sample) this.chassis.host.sample(sample);
      this.holdOver(index, atNs + Math.round((this.instances[index] as InstanceSettings).syncIntervalNs));
    });
  }
}
