// The error formula of Scheiterer et al. 2008, equation 29, with the sign of TE and taken at each Sync's arrival.
import { World } from '../device/hardware/world.ts';
import { meanOf } from '../physics/distribution.ts';
import type { RateRatioConfig } from '../ptp/methods/method-config.ts';
import { knownNs } from '../results/summary.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';
import { type Need, needing, refuseFor, requireAll, requirePlainChain } from './assumptions.ts';

export interface AnalyticHop {
  readonly hop: number;
  /** Equation 29, whose rate ratio comes from consecutive Syncs. */
  readonly teNs: number | null;
  /** The same, with the mean age of the scenario's rate ratio in place of half a Sync interval. */
  readonly averagedTeNs: number | null;
  /** The equation's four terms. They add up to the error of the Sync as it leaves the node. */
  readonly terms: {
    readonly handedDownNs: number | null;
    /** The line delay's change since it was measured, which is zero as the delay of a link is constant. */
    readonly lineDelayNs: number;
    readonly predecessorDriftNs: number | null;
    readonly ownDriftNs: number | null;
  };
}

const FORMULA = { name: "Scheiterer's formula", advice: 'Start from a scheiterer2008 preset, or leave out --analytic' };

const NEEDS: readonly Need[] = [
  needing('rateRatio.method', 'successive-syncs', ({ protocol }) => protocol.rateRatio.method),
  ({ protocol }) => protocol.relay === 'boundary' && ['relay', 'transparent or bridge', 'boundary'],
  needing('residenceClock', 'local', ({ protocol }) => protocol.residenceClock),
  needing('delayMechanism', 'p2p', ({ protocol }) => protocol.delayMechanism),
  needing('turnaroundIn', 'timestamps', ({ protocol }) => protocol.turnaroundIn),
  needing('pdelayRate.timestamps', 'request', ({ protocol }) => protocol.pdelayRate.timestamps),
  needing('pdelayRate.window', 1, ({ protocol }) => protocol.pdelayRate.window),
  needing('pdelayRate.median', 1, ({ protocol }) => protocol.pdelayRate.median),
  ({ followUpProcessingNs }) =>
    meanOf(followUpProcessingNs) > 0 && ['followUpProcessing', 'a Follow_Up that takes no time', 'one that does'],
  ({ oscillator }) => {
    const other = oscillator.find(({ type }) => type !== 'heating' && type !== 'constant');
    return other !== undefined && ['oscillator', 'heating and constant terms only', `a ${other.type} term`];
  },
];

/** A moment at which every ramp is under way. */
function rampTimeNs({ nodes }: Network): number {
  const ramps = nodes.flatMap(({ oscillator }) => oscillator.filter((spec) => spec.type === 'heating'));
  if (ramps.length === 0) refuseFor(FORMULA, ['oscillator', 'a heating term', 'none']);
  const timeNs = Math.max(...ramps.map(({ atNs }) => atNs));
  if (ramps.some(({ atNs, forNs }) => atNs + forNs <= timeNs)) {
    refuseFor(FORMULA, ['oscillator', 'heating ramps that overlap', 'one that ends before another begins']);
  }
  return timeNs;
}

/** How long before a Sync's arrival its rate ratio was true, on average, while frequency changes steadily. */
function rateAgeNs(config: RateRatioConfig, intervalNs: number): number {
  if (config.method !== 'successive-syncs') return Number.NaN;
  const spanNs = Math.max(config.window, Math.ceil(config.minSpanNs / intervalNs)) * intervalNs;
  const renewalNs = config.jumping ? spanNs : intervalNs;
  // Half the span, half the results in the median and in the mean, and half the Syncs that use one result.
  return (spanNs + (config.median + config.average - 2) * renewalNs + (renewalNs - intervalNs)) / 2;
}

/** The TE that each hop settles at during the ramps. Throws an InputError if the formula does not apply. */
export function analyticTe(network: Network): AnalyticHop[] {
  requirePlainChain(network, FORMULA);
  requireAll(network, NEEDS, FORMULA);
  const { nodes } = network;
  if (network.links.some(({ asymmetryNs }) => asymmetryNs.kind !== 'constant' || asymmetryNs.value !== 0)) {
    refuseFor(FORMULA, ['linkAsymmetry', 'symmetric links', 'one that is not']);
  }
  const timeNs = rampTimeNs(network);
  const world = new World(network);
  // The paper's grandmaster is stable. To first order only differences of drift count, which covers one that is not.
  const driftPerNs = ({ id }: NodeConfig) =>
    (world.clock(id).driftPpmPerS(timeNs) - world.clock(0).driftPpmPerS(timeNs)) * 1e-15;
  const intervalNs = meanOf((nodes[0] as NodeConfig).syncIntervalNs);

  // The stay in a node: Δ BD (BD + T) / 2. The grandmaster's drift is zero by definition, and so is its stay's error.
  const stayNs = (node: NodeConfig) =>
    (driftPerNs(node) * meanOf(node.residenceNs) * (meanOf(node.residenceNs) + intervalNs)) / 2;

  let [teNs, ageingNs] = [0, 0];
  return nodes.slice(1).map((node, index) => {
    const upstream = nodes[index] as NodeConfig;
    const turnaroundNs = meanOf(upstream.turnaroundNs);
    // The link delay: (Δn - Δn-1) RD (R + RD) / 4. The term in LD itself is left out, as it is some 10⁻⁵ of this one.
    const linkNs = (end: NodeConfig) =>
      (driftPerNs(end) * turnaroundNs * (meanOf(node.pdelayIntervalNs) + turnaroundNs)) / 4;
    const handedDownNs = teNs + stayNs(upstream);
    teNs = handedDownNs + linkNs(node) - linkNs(upstream);
    if (index > 0) {
      const extraAgeNs = rateAgeNs(upstream.protocol.rateRatio, intervalNs) - intervalNs / 2;
      ageingNs += driftPerNs(upstream) * meanOf(upstream.residenceNs) * extraAgeNs;
    }
    const terms = {
      handedDownNs: knownNs(handedDownNs),
      lineDelayNs: 0,
      predecessorDriftNs: knownNs(-linkNs(upstream)),
      ownDriftNs: knownNs(linkNs(node) + stayNs(node)),
    };
    return { hop: node.hop, teNs: knownNs(teNs), averagedTeNs: knownNs(teNs + ageingNs), terms };
  });
}
