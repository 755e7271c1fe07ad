import { constant } from '../physics/distribution.ts';
import type { PtpInstance } from '../ptp/instance.ts';
import { plus } from '../ptp/instant.ts';
import type { Departure } from '../ptp/sync/sender.ts';
import type { Arrival, Transit } from '../ptp/sync/transit.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';
import type { Agenda } from './agenda.ts';
import { DrawnDuration, WHOLE_NODE } from './draws.ts';
import type { EmulatedPhy } from './emulated-phy.ts';
import type { SyncTruth } from './probe.ts';

/** Decides at what model time each message leaves, other than Pdelay on emulated links. */
export class TransmitTimers {
  /** Of the latest Sync that was passed on. */
  residenceNs: number | undefined = undefined;
  /** Cleared when the node stops, which cancels all that is pending. */
  running = true;
  private readonly residence: DrawnDuration;
  private readonly processing: DrawnDuration;
  private readonly syncInterval: DrawnDuration;
  private readonly announceDelay: DrawnDuration;
  private readonly forwarded = new WeakMap<Arrival<SyncTruth>, { atNs: number; departures: Departure[] }>();
  private lastSyncNs = 0;
  private lastFollowUpNs = 0;
  private syncs = 0;
  private announces = 0;
  private serving = false;
  private newsPending = false;

  constructor(
    private readonly network: Network,
    private readonly config: NodeConfig,
    private readonly instance: PtpInstance<SyncTruth>,
    private readonly phy: EmulatedPhy,
    private readonly agenda: Agenda,
  ) {
    const key = { seed: network.seed, node: config.id, port: WHOLE_NODE };
    this.residence = new DrawnDuration(config.residenceNs, key, 'residence');
    this.processing = new DrawnDuration(config.followUpProcessingNs, key, 'follow-up processing');
    this.syncInterval = new DrawnDuration(config.syncIntervalNs, key, 'sync interval');
    this.announceDelay = new DrawnDuration(config.residenceNs, key, 'announce delay');
  }

  start(nowNs: number): void {
    const { network, config, instance, phy } = this;
    const key = { seed: network.seed, node: config.id, port: WHOLE_NODE };
    this.serve(nowNs + this.syncInterval.ns(0));
    if (network.announce) {
      const interval = new DrawnDuration(constant(config.protocol.announceIntervalNs), key, 'announce interval');
      this.repeat(interval, nowNs, (atNs) => this.announce(atNs));
    }
    for (const port of instance.ports) {
      const { delayMechanism, external } = port.config;
      if (delayMechanism === 'none' || (delayMechanism === 'p2p' && !external)) continue;
      const interval = new DrawnDuration(config.pdelayIntervalNs, { ...key, port: port.index }, 'delay interval');
      this.repeat(interval, nowNs, (atNs, index) => {
        phy.at(atNs, index);
        port.requestDelay();
      });
    }
  }

  /** A node that does not wait for the Follow_Up passes the Sync on after its residence time. */
  syncArrived(arrival: Arrival<SyncTruth>): void {
    const { relay, forwarding } = this.config.protocol;
    if (forwarding !== 'forward' || relay === 'boundary') return;
    const ports = this.instance.egressPorts();
    if (ports.length === 0) return;
    const departures: Departure[] = [];
    const atNs = this.departureNs(arrival.tag, 0);
    this.forwarded.set(arrival, { atNs, departures });
    this.relayAt(atNs, arrival.tag, () => {
      for (const port of ports) departures.push(this.instance.sender.forward(port, arrival));
    });
  }

  syncResolved(transit: Transit<SyncTruth>, nowNs: number): void {
    const { instance } = this;
    const { tag } = transit.arrival;
    if (this.config.protocol.relay === 'boundary') {
      if (!this.serving) this.serve(nowNs + this.syncInterval.phaseNs(this.syncs));
      return;
    }
    const readyNs = nowNs + this.processing.ns(tag.stamp.index);
    const forwarded = this.config.protocol.forwarding === 'forward' ? this.forwarded.get(transit.arrival) : undefined;
    if (forwarded) {
      this.lastFollowUpNs = Math.max(this.lastFollowUpNs, readyNs, forwarded.atNs);
      this.relayAt(this.lastFollowUpNs, tag, () => {
        for (const departure of forwarded.departures) instance.sender.followUp(departure, transit);
      });
      return;
    }
    const ports = instance.egressPorts();
    if (ports.length === 0) return;
    this.relayAt(this.departureNs(tag, readyNs), tag, () => {
      for (const port of ports) instance.sender.relay(port, transit);
    });
  }

  /** News takes a residence time at each node, so it travels down the chain no faster than the Syncs that follow it. */
  rolesChanged(nowNs: number): void {
    const atNs = nowNs + this.announceDelay.ns(this.announces);
    if (!this.newsPending) {
      this.newsPending = true;
      this.agenda.add(atNs, () => {
        this.newsPending = false;
        if (this.running) this.announce(atNs);
      });
    }
    this.serve(atNs);
  }

  /** First in, first out: a Sync never overtakes an earlier one. */
  private departureNs(tag: SyncTruth, readyNs: number): number {
    this.lastSyncNs = Math.max(this.lastSyncNs, readyNs, tag.arrivalNs + this.residence.ns(tag.stamp.index));
    this.residenceNs = this.lastSyncNs - tag.arrivalNs;
    return this.lastSyncNs;
  }

  private relayAt(atNs: number, { stamp }: SyncTruth, send: () => void): void {
    this.agenda.add(atNs, () => {
      if (!this.running) return;
      this.phy.at(atNs, stamp.index);
      this.phy.carry(stamp.source, stamp.hop + 1);
      send();
    });
  }

  /** Sends the node's own Syncs from this time on, for as long as it serves time. */
  private serve(fromNs: number): void {
    const { instance, phy } = this;
    if (this.serving || !instance.servesTime) return;
    this.serving = true;
    this.agenda.add(fromNs, (atNs) => {
      this.serving = false;
      if (!this.running || !instance.servesTime) return;
      phy.at(atNs, this.syncs++);
      if (instance.isGrandmaster) {
        const { local, time, rateOffset } = instance.clock;
        phy.carry({ node: this.config.id, local: plus(local, -phy.phaseNs(atNs)), served: time, rateOffset }, 1);
      } else {
        const upstream = instance.follower.latest?.arrival.tag.stamp;
        phy.carry(upstream?.source, (upstream?.hop ?? 0) + 1);
      }
      instance.originateSync(phy.local(atNs));
      this.serve(atNs + this.syncInterval.ns(this.syncs));
    });
  }

  private announce(atNs: number): void {
    this.phy.at(atNs, this.announces++);
    this.instance.announce(this.phy.local(atNs));
  }

  private repeat(interval: DrawnDuration, fromNs: number, run: (atNs: number, index: number) => void): void {
    let index = 0;
    const tick = (atNs: number): void => {
      if (!this.running) return;
      run(atNs, index++);
      this.agenda.add(atNs + interval.ns(index), tick);
    };
    this.agenda.add(fromNs + interval.phaseNs(0), tick);
  }
}
