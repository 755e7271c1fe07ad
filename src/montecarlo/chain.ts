import { draw, meanOf } from '../physics/distribution.ts';
import { RandomStream } from '../physics/random.ts';
import type { LinkConfig, Network } from '../scenario/model.ts';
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

  constructor(network: Network) {
    const { seed, nodes, links } = network;
    const stations = nodes.map((config) => ({ config, clock: new DrawnClock(config, seed) }));
    this.grandmaster = stations[0] as Station;
    const gains = new Map<string, number>();
    this.hops = stations.slice(1).map((own, i) => {
      const filter = own.config.protocol.linkDelayFilter;
      const key = JSON.stringify(filter);
      gains.set(key, gains.get(key) ?? noiseGain(filter));
      return new Hop({
        seed,
        syncIntervalNs: meanOf(this.grandmaster.config.syncIntervalNs),
        link: links.find((link) => link.nodes[1] === own.config.id) as LinkConfig,
        noiseGain: gains.get(key) as number,
        grandmaster: this.grandmaster.clock,
        upstream: stations[i] as Station,
        own,
      });
    });
    this.intervals = new RandomStream(seed, 0, 0, 'monte carlo sync interval');
    const length = trainLength(network);
    const [departuresNs, egressesNs] = [new Float64Array(length), new Float64Array(length)];
    this.train = { departuresNs, egressesNs, grandmasterTimeNs: 0, rate: { offset: 0, driftPerS: 0 } };
  }

  /** Calls `record` with the TE at each hop in turn. Hop 1 has index 0. */
  run(run: number, record: (index: number, teNs: number) => void): void {
    const { train, hops } = this;
    this.originate(run);
    for (let index = 0; index < hops.length; index++) {
      const hop = hops[index] as Hop;
      record(index, hop.receive(train, run));
      if (index + 1 < hops.length) hop.relay(train, run);
    }
  }

  private originate(run: number): void {
    const { train } = this;
    const { clock, config } = this.grandmaster;
    clock.begin(run);
    let timeNs = 0;
    for (let i = 0; i < train.departuresNs.length; i++) {
      timeNs += draw(config.syncIntervalNs, this.intervals, run, i);
      train.departuresNs[i] = timeNs;
      train.grandmasterTimeNs = clock.timestampNs(timeNs);
      train.egressesNs[i] = train.grandmasterTimeNs;
    }
    train.rate = { offset: 0, driftPerS: 0 };
  }
}
