import type { MethodsOf } from '../../device/world.ts';
import { draw, meanOf } from '../../physics/distribution.ts';
import { RandomStream } from '../../physics/random.ts';
import type { LinkConfig } from '../../scenario/model.ts';
import type { Variant } from '../true-delays.ts';
import { DrawnClock } from './drawn-clock.ts';
import { Hop, type Station } from './hop.ts';
import { noiseGain } from './noise-gain.ts';
import { type Train, trainLength } from './train.ts';

/** The single-Sync runs of McCall 2023. A run is a pure function of the network, its seed and the run's number. */
export class Chain {
  private readonly grandmaster: Station;
  private readonly hops: readonly Hop[];
  private readonly intervals: RandomStream;
  private readonly train: Train;
  private readonly tesNs: Float64Array;

  constructor(network: Variant, methodsOf: MethodsOf) {
    const { seed, nodes, links } = network;
    const length = trainLength(network);
    // A node stamps each Sync as it arrives and leaves, and two messages of an exchange on each of its two links.
    const timestamps = 2 * length + 4;
    const stations = nodes.map((config) => ({ config, clock: new DrawnClock(config, seed, timestamps) }));
    this.grandmaster = stations[0] as Station;
    const gains = new Map<string, number>();
    this.hops = stations.slice(1).map((own, i) => {
      const filter = own.config.protocol.linkDelayFilter;
      const methods = methodsOf(own.config.id);
      const key = JSON.stringify(filter);
      gains.set(key, gains.get(key) ?? noiseGain(filter, methods));
      return new Hop({
        seed,
        methods,
        trainLength: length,
        syncIntervalNs: meanOf(this.grandmaster.config.syncIntervalNs),
        link: links.find((link) => link.nodes[1] === own.config.id) as LinkConfig,
        noiseGain: network.trueDelays ? 0 : (gains.get(key) as number),
        grandmaster: this.grandmaster.clock,
        upstream: stations[i] as Station,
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
