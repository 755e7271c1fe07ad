import type { MethodsOf } from '../../../device/hardware/world.ts';
import { draw, meanOf } from '../../../physics/distribution.ts';
import { RandomStream } from '../../../physics/random.ts';
import type { LinkConfig } from '../../../scenario/model.ts';
import type { Variant } from '../../trace.ts';
import { DrawnClock } from './drawn-clock.ts';
import { lagNsOf } from './estimator-probe.ts';
import { type FilterResponse, filterResponse } from './filter-probe.ts';
import { Hop, type Station } from './hop.ts';
import { type LinkMemory, matters } from './lasting-error.ts';
import { oncePerKey, type Train, trainLength } from './train.ts';

/** The single-Sync runs of McCall 2023. A run is a pure function of the network, its seed and the run's number. */
export class Chain {
  private readonly grandmaster: Station;
  private readonly hops: readonly Hop[];
  private readonly intervals: RandomStream;
  private readonly train: Train;
  private readonly tesNs: Float64Array;

  constructor(network: Variant, methodsOf: MethodsOf) {
    const { seed, nodes, links } = network;
    const length = trainLength(network, methodsOf);
    // A node stamps each Sync as it arrives and leaves, and two messages of an exchange on each of its two links.
    const timestamps = 2 * length + 4;
    const stations = nodes.map((config) => ({ config, clock: new DrawnClock(config, seed, timestamps) }));
    this.grandmaster = stations[0] as Station;
    const syncIntervalNs = meanOf(this.grandmaster.config.syncIntervalNs);
    const [responses, lagsNs, mattering] = [oncePerKey<FilterResponse>(), oncePerKey<number>(), oncePerKey<boolean>()];
    this.hops = stations.slice(1).map((own, i) => {
      const upstream = stations[i] as Station;
      const { id, protocol, oscillator, pdelayIntervalNs } = own.config;
      const { linkDelayFilter, rateRatio, driftTracking } = protocol;
      const methods = methodsOf(id);
      const link = links.find((link) => link.nodes[1] === id) as LinkConfig;
      const response = responses(linkDelayFilter, () => filterResponse(linkDelayFilter, methods));
      const lagNs = lagsNs([rateRatio, driftTracking], () =>
        lagNsOf(methods.rateEstimator('sync-nrr', protocol, syncIntervalNs), syncIntervalNs),
      );
      const times = {
        pdelayIntervalNs: meanOf(pdelayIntervalNs),
        turnaroundNs: meanOf(upstream.config.turnaroundNs),
        delayNs: meanOf(link.delayNs),
        rateAgeNs: lagNs + syncIntervalNs / 2,
      };
      const memory: LinkMemory = { ...response, ...times, own: own.clock, upstream: upstream.clock };
      const alike = [times, linkDelayFilter, oscillator, upstream.config.oscillator];
      return new Hop({
        seed,
        methods,
        trainLength: length,
        syncIntervalNs,
        link,
        noiseGain: network.trueDelays ? 0 : response.noiseGain,
        memory: !network.trueDelays && mattering(alike, () => matters(memory)) ? memory : undefined,
        grandmaster: this.grandmaster.clock,
        upstream,
        own,
      });
    });
    this.intervals = new RandomStream(seed, 0, 0, 'monte carlo sync interval');
    this.tesNs = new Float64Array(this.hops.length);
    const [departuresNs, egressesNs] = [new Float64Array(length), new Float64Array(length)];
    this.train = { departuresNs, egressesNs, grandmasterTimeNs: 0, rate: { offset: 0, driftPerS: 0 } };
  }

  /** The TE at each hop, from hop 1. The next run overwrites it. */
  run(run: number): Float64Array {
    const { train, hops, tesNs } = this;
    this.originate(run);
    for (let index = 0; index < hops.length; index++) {
      const hop = hops[index] as Hop;
      tesNs[index] = hop.receive(train, run);
      if (index + 1 < hops.length) hop.relay(train, run);
    }
    return tesNs;
  }

  private originate(run: number): void {
    const { train } = this;
    const { clock, config } = this.grandmaster;
    clock.begin(run);
    let timeNs = 0;
    for (let i = 0; i < train.departuresNs.length; i++) {
      timeNs += draw(config.syncIntervalNs, this.intervals, run, i);
      train.departuresNs[i] = timeNs;
    }
    train.egressesNs.set(train.departuresNs);
    clock.stamp(train.egressesNs, 0, train.egressesNs.length);
    train.grandmasterTimeNs = train.egressesNs.at(-1) as number;
    train.rate = { offset: 0, driftPerS: 0 };
  }
}
