import { draw } from '../physics/distribution.ts';
import { RandomStream } from '../physics/random.ts';
import { measuredDelayNs } from '../ptp/delay/peer-delay.ts';
import { fromScaledRate, type Rate, rateAtEgress, rateAtIngress, toScaledRate, transitNs } from '../ptp/rate/carry.ts';
import { DriftTrackingEstimator } from '../ptp/rate/drift-tracking.ts';
import type { LinkConfig, NodeConfig } from '../scenario/model.ts';
import type { DrawnClock } from './drawn-clock.ts';
import type { Train } from './train.ts';

export interface Station {
  readonly config: NodeConfig;
  readonly clock: DrawnClock;
}

export interface HopParts {
  readonly seed: number;
  readonly syncIntervalNs: number;
  readonly link: LinkConfig;
  /** Of this node's link delay filter. */
  readonly noiseGain: number;
  readonly grandmaster: DrawnClock;
  readonly upstream: Station;
  readonly own: Station;
}

const overTheWire = (value: number): number => fromScaledRate(toScaledRate(value));

/** A link and the node at its end. For each run, `receive` a train and then `relay` it. */
export class Hop {
  private readonly neighbor: DriftTrackingEstimator;
  private readonly linkDraws: RandomStream;
  private readonly residences: RandomStream;
  private downNs = 0;
  private upNs = 0;
  private linkDelayNs = 0;
  private ingressNs = 0;
  private rate: Rate = { offset: 0, driftPerS: 0 };

  constructor(private readonly parts: HopParts) {
    const { id, protocol } = parts.own.config;
    this.neighbor = new DriftTrackingEstimator(protocol.driftTracking, parts.syncIntervalNs / 4);
    this.linkDraws = new RandomStream(parts.seed, id, 0, 'monte carlo link');
    this.residences = new RandomStream(parts.seed, id, 0, 'monte carlo residence');
  }

  /** Returns the TE of the newest Sync. */
  receive(train: Train, run: number): number {
    const { departuresNs, egressesNs } = train;
    const { neighbor } = this;
    const { own, link, grandmaster } = this.parts;
    const { clock, config } = own;
    clock.begin(run);
    neighbor.reset();
    const delayNs = draw(link.delayNs, this.linkDraws, run, 0);
    const asymmetryNs = draw(link.asymmetryNs, this.linkDraws, run, 1);
    this.downNs = Math.max(0, delayNs + asymmetryNs);
    this.upNs = Math.max(0, delayNs - asymmetryNs);

    const newest = departuresNs.length - 1;
    let ingressNs = clock.timestampNs((departuresNs[0] as number) + this.downNs);
    for (let i = 1; i <= newest; i++) {
      if (i === newest) this.measureLink(departuresNs[i - 1] as number, departuresNs[i] as number, run);
      const previousNs = ingressNs;
      ingressNs = clock.timestampNs((departuresNs[i] as number) + this.downNs);
      const spanNs = ingressNs - previousNs;
      neighbor.update(spanNs, (egressesNs[i] as number) - (egressesNs[i - 1] as number) - spanNs);
    }
    this.ingressNs = ingressNs;

    const driftPerS = config.protocol.driftTracking ? overTheWire(train.rate.driftPerS) : 0;
    const upstreamRate = { offset: overTheWire(train.rate.offset), driftPerS };
    this.rate = rateAtIngress(upstreamRate, neighbor, this.linkDelayNs, config.protocol);
    const arrivalNs = (departuresNs[newest] as number) + this.downNs;
    const sinceDepartureNs = this.linkDelayNs + clock.readNs(arrivalNs) - ingressNs;
    return train.grandmasterTimeNs + sinceDepartureNs * (1 + this.rate.offset) - grandmaster.readNs(arrivalNs);
  }

  /** Makes the train this node's. One egress timestamp ends the residence time and starts the next node's NRR. */
  relay(train: Train, run: number): void {
    const { departuresNs, egressesNs } = train;
    const { clock, config } = this.parts.own;
    let departureNs = 0;
    let egressNs = 0;
    for (let i = 0; i < departuresNs.length; i++) {
      const readyNs = (departuresNs[i] as number) + this.downNs + draw(config.residenceNs, this.residences, run, i);
      // First in, first out.
      departureNs = Math.max(departureNs, readyNs);
      egressNs = clock.timestampNs(departureNs);
      departuresNs[i] = departureNs;
      egressesNs[i] = egressNs;
    }
    const residenceNs = egressNs - this.ingressNs;
    train.grandmasterTimeNs += transitNs(this.rate, this.linkDelayNs, residenceNs);
    train.rate = rateAtEgress(this.rate, residenceNs);
  }

  /**
   * A settled filter remembers thousands of exchanges, too many for a run. So one is made, between the last two Syncs,
   * and its error is scaled to the deviation that the filter would leave.
   */
  private measureLink(fromNs: number, toNs: number, run: number): void {
    const { own, upstream, noiseGain } = this.parts;
    const requestNs = fromNs + (toNs - fromNs) * this.linkDraws.uniform(run, 2);
    const receiptNs = requestNs + this.upNs;
    const responseNs = receiptNs + draw(upstream.config.turnaroundNs, this.linkDraws, run, 3);
    const roundTripNs = own.clock.timestampNs(responseNs + this.downNs) - own.clock.timestampNs(requestNs);
    const turnaroundNs = upstream.clock.timestampNs(responseNs) - upstream.clock.timestampNs(receiptNs);
    const trueNs = own.clock.readNs(requestNs + (this.upNs + this.downNs) / 2) - own.clock.readNs(requestNs);
    this.linkDelayNs = trueNs + noiseGain * (measuredDelayNs(roundTripNs, turnaroundNs, this.neighbor.offset) - trueNs);
  }
}
