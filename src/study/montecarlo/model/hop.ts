// One hop of the Monte Carlo model: the link delay, rate ratio and time error at a node, and the Syncs that it relays.
import { draw } from '../../../physics/distribution.ts';
import { RandomStream } from '../../../physics/random.ts';
import { measuredDelayNs } from '../../../ptp/link/peer-delay.ts';
import type { Methods } from '../../../ptp/methods/methods.ts';
import {
  fromScaledRate,
  type Rate,
  rateAtEgress,
  rateAtIngress,
  toScaledRate,
  transitNs,
} from '../../../ptp/methods/rate/carry.ts';
import type { RateEstimator } from '../../../ptp/methods/rate/estimator.ts';
import type { LinkConfig, NodeConfig } from '../../../scenario/model.ts';
import { type DrawnClock, drawAll } from './drawn-clock.ts';
import { type LinkMemory, lastingErrorNs } from './lasting-error.ts';
import type { Train } from './train.ts';

export interface Station {
  readonly config: NodeConfig;
  readonly clock: DrawnClock;
}

interface HopParts {
  readonly seed: number;
  readonly methods: Methods;
  readonly trainLength: number;
  readonly syncIntervalNs: number;
  readonly link: LinkConfig;
  /** Of this node's link delay filter. */
  readonly noiseGain: number;
  /** Undefined where the filter keeps no error that lasts. */
  readonly memory: LinkMemory | undefined;
  readonly grandmaster: DrawnClock;
  readonly upstream: Station;
  readonly own: Station;
}

const overTheWire = (value: number): number => fromScaledRate(toScaledRate(value));

/** A link and the node at its end. For each run, call `receive` with the Syncs from upstream, and then `relay`. */
export class Hop {
  private readonly neighbor: RateEstimator;
  private readonly linkDraws: RandomStream;
  private readonly residences: RandomStream;
  /** Room for a value for each Sync of the train, and for the four times of an exchange. */
  private readonly perSyncNs: Float64Array;
  private readonly exchangeNs = new Float64Array(4);
  private downNs = 0;
  private upNs = 0;
  private linkDelayNs = 0;
  private ingressNs = 0;
  private rate: Rate = { offset: 0, driftPerS: 0 };

  constructor(private readonly parts: HopParts) {
    const { id, protocol } = parts.own.config;
    this.neighbor = parts.methods.rateEstimator('sync-nrr', protocol, parts.syncIntervalNs);
    this.perSyncNs = new Float64Array(parts.trainLength);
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
    const { perSyncNs: ingressesNs, downNs } = this;
    for (let i = 0; i <= newest; i++) ingressesNs[i] = (departuresNs[i] as number) + downNs;
    clock.stamp(ingressesNs, 0, newest);
    this.observe(egressesNs, 1, newest);
    this.measureLink(departuresNs[newest - 1] as number, departuresNs[newest] as number, run);
    clock.stamp(ingressesNs, newest, newest + 1);
    this.observe(egressesNs, newest, newest + 1);
    const ingressNs = ingressesNs[newest] as number;
    this.ingressNs = ingressNs;

    const driftPerS = config.protocol.driftTracking ? overTheWire(train.rate.driftPerS) : 0;
    const upstreamRate = { offset: overTheWire(train.rate.offset), driftPerS };
    this.rate = rateAtIngress(upstreamRate, neighbor, this.linkDelayNs, config.protocol);
    const arrivalNs = (departuresNs[newest] as number) + this.downNs;
    const sinceDepartureNs = this.linkDelayNs + clock.readNs(arrivalNs) - ingressNs;
    return train.grandmasterTimeNs + sinceDepartureNs * (1 + this.rate.offset) - grandmaster.readNs(arrivalNs);
  }

  /**
   * Replaces the train's Syncs with those that this node sends. One egress timestamp ends the residence time and starts
   * the next node's NRR.
   */
  relay(train: Train, run: number): void {
    const { departuresNs, egressesNs } = train;
    const { clock, config } = this.parts.own;
    const { perSyncNs: residencesNs, downNs } = this;
    drawAll(config.residenceNs, this.residences, run, residencesNs);
    let departureNs = 0;
    for (let i = 0; i < departuresNs.length; i++) {
      // First in, first out.
      departureNs = Math.max(departureNs, (departuresNs[i] as number) + downNs + (residencesNs[i] as number));
      departuresNs[i] = departureNs;
      egressesNs[i] = departureNs;
    }
    clock.stamp(egressesNs, 0, egressesNs.length);
    const residenceNs = (egressesNs[egressesNs.length - 1] as number) - this.ingressNs;
    train.grandmasterTimeNs += transitNs(this.rate, this.linkDelayNs, residenceNs);
    train.rate = rateAtEgress(this.rate, residenceNs);
  }

  /** Feeds the estimator with the intervals that end at the Syncs from `start` up to `end`. */
  private observe(egressesNs: Float64Array, start: number, end: number): void {
    const { perSyncNs: ingressesNs, neighbor } = this;
    for (let i = start; i < end; i++) {
      const spanNs = (ingressesNs[i] as number) - (ingressesNs[i - 1] as number);
      neighbor.update(spanNs, (egressesNs[i] as number) - (egressesNs[i - 1] as number) - spanNs);
    }
  }

  /**
   * A settled filter remembers thousands of exchanges, too many for a run. So one is made, between the last two Syncs,
   * and its error is scaled to the deviation that the filter would leave. The part that lasts from one exchange to the
   * next is worked out apart.
   */
  private measureLink(fromNs: number, toNs: number, run: number): void {
    const { own, upstream, noiseGain, memory } = this.parts;
    const requestNs = fromNs + (toNs - fromNs) * this.linkDraws.uniform(run, 2);
    const receiptNs = requestNs + this.upNs;
    const responseNs = receiptNs + draw(upstream.config.turnaroundNs, this.linkDraws, run, 3);
    const { exchangeNs } = this;
    exchangeNs[0] = responseNs + this.downNs;
    exchangeNs[1] = requestNs;
    exchangeNs[2] = responseNs;
    exchangeNs[3] = receiptNs;
    own.clock.stamp(exchangeNs, 0, 2);
    upstream.clock.stamp(exchangeNs, 2, 4);
    const roundTripNs = exchangeNs[0] - exchangeNs[1];
    const turnaroundNs = exchangeNs[2] - exchangeNs[3];
    const trueNs = own.clock.readNs(requestNs + (this.upNs + this.downNs) / 2) - own.clock.readNs(requestNs);
    this.linkDelayNs = trueNs + noiseGain * (measuredDelayNs(roundTripNs, turnaroundNs, this.neighbor.offset) - trueNs);
    if (memory) this.linkDelayNs += lastingErrorNs(memory, requestNs, (this.upNs + this.downNs) / 2);
  }
}
