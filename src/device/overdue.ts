import { maxOf, minOf } from '../physics/distribution.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';

/** The usual syncReceiptTimeout. A longer one makes a node wait longer, but must not keep its error from being read. */
export const OVERDUE_SYNCS = 3;

const relaySpreadNs = ({ residenceNs, followUpProcessingNs }: NodeConfig): number =>
  maxOf(residenceNs) - minOf(residenceNs) + maxOf(followUpProcessingNs) - minOf(followUpProcessingNs);

/** By hop, the silence after which Syncs have stopped coming, and have not only bunched up in the relays. */
export function overdueNsOf({ nodes }: Network): (hop: number) => number {
  let [intervalNs, spreadNs] = [0, 0];
  for (const node of nodes) {
    intervalNs = Math.max(intervalNs, maxOf(node.syncIntervalNs));
    spreadNs = Math.max(spreadNs, relaySpreadNs(node));
  }
  return (hop) => Math.round((OVERDUE_SYNCS + 0.5) * intervalNs + hop * spreadNs);
}
