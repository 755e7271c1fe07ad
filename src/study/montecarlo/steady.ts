import type { PluginSource } from '../../plugins/source.ts';
import { longestSyncIntervalNs, sampleWaits } from '../../results/time-scales.ts';
import type { Network } from '../../scenario/model.ts';
import { nodeList } from '../../support/text.ts';
import { traceRun } from '../trace.ts';

const WATCHED_SYNCS = 100;

/**
 * The equations assume that every link comes up and every Sync arrives in time. A short simulation shows
 * whether they do, and this says what went wrong if not. Servos play no part, so the simplest stands in for each.
 */
export async function whyUnsteady(network: Network, plugins: readonly PluginSource[]): Promise<string | undefined> {
  const nodes = network.nodes.map((node) => ({
    ...node,
    protocol: { ...node.protocol, servo: { ...node.protocol.servo, type: 'pi', gains: undefined } },
  }));
  const settleNs = Math.round(sampleWaits(network).firstNs);
  const durationNs = settleNs + Math.round(WATCHED_SYNCS * longestSyncIntervalNs(network));
  const short = { ...network, nodes, settleNs, durationNs };
  const { findings } = await traceRun({ network: short, plugins, nodes: [], surveyed: true });
  const served = new Set(
    findings?.hops.filter((hop) => hop.samples > 0 && hop.holdoverSamples === 0).map(({ node }) => node),
  );
  const others = nodes.flatMap(({ id }) => (id === network.grandmaster || served.has(id) ? [] : id));
  return others.length > 0
    ? `in a short simulation, Syncs did not keep coming at ${nodeList(others, nodes)}`
    : undefined;
}
