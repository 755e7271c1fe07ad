// Detects scenarios in which the errors of timestamp granularity cancel.
import { createOscillator } from '../../physics/oscillator.ts';
import type { Distribution } from '../../physics/specs.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';

/** Enough nodes and moments to tell ticks that stay in phase with the messages from a chance alignment. */
const NODES = 16;
const MOMENTS = 16;
/** The variance of a span between two ticks, in ticks squared, when their errors are independent. */
const INDEPENDENT = 1 / 6;

const fixedValues = (spanNs: Distribution): readonly number[] =>
  spanNs.kind === 'constant' ? [spanNs.value] : spanNs.kind === 'choice' ? spanNs.values : [];

/** A span that is f of a tick longer than a whole number of ticks is measured with a variance of f (1 - f). */
function tickVariances(
  { seed, startNs, settleNs, durationNs = 60e9 }: Network,
  node: NodeConfig,
  spanNs: Distribution,
) {
  const { granularityModel, timestampGranularityNs: tickNs } = node;
  const spansNs = fixedValues(spanNs);
  if (granularityModel !== 'tick' || tickNs === 0 || spansNs.length === 0) return [INDEPENDENT];
  const oscillator = createOscillator(node.oscillator, seed, node.id);
  return Array.from({ length: MOMENTS }, (_, i) => {
    const ppm = oscillator.frequencyPpm(startNs + settleNs + (Math.max(0, durationNs - settleNs) * i) / MOMENTS);
    const fraction = (((spansNs[i % spansNs.length] as number) * (1 + ppm / 1e6)) / tickNs) % 1;
    return fraction * (1 - fraction);
  });
}

/**
 * Whether the residence time or the Sync interval is so nearly a whole number of ticks that the errors of granularity
 * at its two ends cancel. Real clocks seldom do this, so such a run understates TE.
 */
export function ticksKeepStep(network: Network): boolean {
  const { nodes, grandmaster } = network;
  const cancel = (some: readonly NodeConfig[], spanOf: (node: NodeConfig) => Distribution) => {
    const means = some.slice(0, NODES).map((node) => {
      const variances = tickVariances(network, node, spanOf(node));
      return variances.reduce((sum, variance) => sum + variance) / variances.length;
    });
    return means.reduce((sum, mean) => sum + mean, 0) < (means.length * INDEPENDENT) / 2;
  };
  // A queue gives each message a new place among the ticks, and so does a residence time that varies.
  if (nodes.some(({ queues }) => queues)) return false;
  // So does a daemon, whose messages take a varying time from its socket to the wire.
  const senders = nodes.filter(({ id, ports, stack }) => stack && (id === grandmaster || ports.length > 1));
  const firstHop = Math.min(...senders.map(({ hop }) => hop));
  const inStep = firstHop > 0 ? nodes.filter(({ hop }) => hop <= firstHop) : [];
  const relays = nodes.filter(
    ({ id, ports, protocol, stack }) =>
      !stack && id !== grandmaster && ports.length > 1 && protocol.relay !== 'boundary',
  );
  const timers = relays.filter(({ protocol }) => protocol.relay !== 'unaware');
  const source = nodes[grandmaster] as NodeConfig;
  const steady = relays.every(({ residenceNs }) => residenceNs.kind === 'constant');
  return cancel(timers, (node) => node.residenceNs) || (steady && cancel(inStep, () => source.syncIntervalNs));
}

export const TICKS_NOTE =
  'The timestamp ticks keep step with the residence time or the Sync interval, so their errors cancel and TE is ' +
  'smaller than real clocks would give. Set granularityModel=random to draw those errors independently.';
