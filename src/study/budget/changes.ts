// The variants of a network that a budget compares. They change the compiled network, and so every node's own settings.
import { constant, scaledBy } from '../../physics/distribution.ts';
import type { Distribution, OscillatorSpec } from '../../physics/specs.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { canBeToldDelays, type Variant } from '../trace.ts';
import type { SourceName } from './summary.ts';

type Change = (network: Network) => Network;

const atNodes =
  (change: (node: NodeConfig) => Partial<NodeConfig>): Change =>
  (network) => ({ ...network, nodes: network.nodes.map((node) => ({ ...node, ...change(node) })) });

const ofAsymmetry =
  (change: (asymmetryNs: Distribution) => Distribution): Change =>
  (network) => ({
    ...network,
    links: network.links.map((link) => ({ ...link, asymmetryNs: change(link.asymmetryNs) })),
  });

const ofOscillators = (change: (terms: readonly OscillatorSpec[]) => OscillatorSpec[]): Change =>
  atNodes(({ oscillator, timeSource, servoOscillator }) => ({
    oscillator: change(oscillator),
    ...(timeSource && { timeSource: { ...timeSource, oscillator: change(timeSource.oscillator) } }),
    ...(servoOscillator && { servoOscillator: change(servoOscillator) }),
  }));

function toldDelays(network: Network): Variant {
  if (!canBeToldDelays(network)) return network;
  const measured = network.nodes.some(({ protocol }) => protocol.delayMechanism === 'p2p');
  const unconfigured = atNodes((node) => ('configuredLinkDelayNs' in node ? { configuredLinkDelayNs: undefined } : {}));
  return { ...unconfigured(network), ...(measured && { trueDelays: true }) };
}

/**
 * Each takes one more source away. Granularity goes before all that moves a message among the ticks, as that would
 * draw its errors anew, or make them cancel.
 */
export const REMOVALS: readonly (readonly [SourceName, Change])[] = [
  ['linkDelayEstimation', toldDelays],
  ['timestampError', atNodes(() => ({ timestampErrorNs: constant(0) }))],
  ['timestampGranularity', atNodes(() => ({ timestampGranularityNs: 0 }))],
  ['queueing', atNodes(({ queues }) => (queues ? { queues: undefined } : {}))],
  ['linkAsymmetry', ofAsymmetry(() => constant(0))],
  ['oscillator', ofOscillators(() => [])],
];

const halved = (from: Distribution): Distribution => scaledBy(from, 0.5);

/** Half the frequency offset at every moment, and so half the drift. */
function halvedTerm(term: OscillatorSpec): OscillatorSpec {
  if ('curve' in term && term.curve) {
    const [a, b, c, d] = term.curve;
    return { ...term, curve: [a / 2, b / 2, c / 2, d / 2] };
  }
  if (term.type === 'constant') return { ...term, offsetPpm: halved(term.offsetPpm) };
  if (term.type === 'sinusoid')
    return { ...term, amplitudePpm: halved(term.amplitudePpm), maxDriftPpmPerS: term.maxDriftPpmPerS / 2 };
  if (term.type === 'heating') return { ...term, ppmPerK: term.ppmPerK / 2 };
  if (term.type === 'trace') return { ...term, values: term.values.map((value) => value / 2) };
  return 'allanDeviation' in term ? { ...term, allanDeviation: term.allanDeviation / 2 } : term;
}

const halvedQueue = (queue: NonNullable<NodeConfig['queues']>['upstream']) =>
  'load' in queue ? { ...queue, load: queue.load / 2 } : { delayNs: halved(queue.delayNs) };

const HALVINGS: Readonly<Record<string, Change>> = {
  timestampError: atNodes((node) => ({ timestampErrorNs: halved(node.timestampErrorNs) })),
  timestampGranularity: atNodes((node) => ({ timestampGranularityNs: node.timestampGranularityNs / 2 })),
  residence: atNodes((node) => ({ residenceNs: halved(node.residenceNs) })),
  syncInterval: atNodes((node) => ({ syncIntervalNs: halved(node.syncIntervalNs) })),
  turnaround: atNodes((node) =>
    node.protocol.delayMechanism === 'p2p' ? { turnaroundNs: halved(node.turnaroundNs) } : {},
  ),
  oscillator: ofOscillators((terms) => terms.map(halvedTerm)),
  linkAsymmetry: ofAsymmetry(halved),
  queue: atNodes(({ queues }) =>
    queues ? { queues: { downstream: halvedQueue(queues.downstream), upstream: halvedQueue(queues.upstream) } } : {},
  ),
};

interface Remedy {
  /** The scenario's key. */
  readonly key: string;
  readonly change: string;
  readonly network: Network;
}

/** Some of them may change nothing in this network. */
export function remediesFor(network: Network): Remedy[] {
  const remedies = Object.entries(HALVINGS).map(([key, halve]) => ({
    key,
    change: `halve ${key}`,
    network: halve(network),
  }));
  const trackers = network.nodes.filter(({ protocol }) => protocol.rateRatio.method === 'sync-nrr');
  if (trackers.length === 0) return remedies;
  const driftTracking = !trackers.every(({ protocol }) => protocol.driftTracking);
  const toggled = atNodes(({ protocol }) => ({ protocol: { ...protocol, driftTracking } }))(network);
  return [
    ...remedies,
    { key: 'driftTracking', change: `turn driftTracking ${driftTracking ? 'on' : 'off'}`, network: toggled },
  ];
}
