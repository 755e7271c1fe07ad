// Checks for the methods that work TE out from a scenario without running it, and so hold for some scenarios only.

import type { Network, NodeConfig } from '../scenario/model.ts';
import { keepsTime } from '../scenario/roles.ts';
import { refuse } from '../support/refusal.ts';
import { nameOf } from '../support/text.ts';

interface Method {
  readonly name: string;
  /** What to do instead. */
  readonly advice: string;
}

type Unmet = readonly [key: string, needed: string, found: string];

export type Need = (node: NodeConfig) => Unmet | false;

export const needing =
  <Value>(key: string, needed: Value, read: (node: NodeConfig) => Value): Need =>
  (node) =>
    read(node) !== needed && [key, `${needed}`, `${read(node)}`];

export const refuseFor = ({ name, advice }: Method, [key, needed, found]: Unmet, who = 'the scenario'): never =>
  refuse(key, `${name} needs ${needed}, but ${who} has ${found}. ${advice}`);

export function requireAll({ nodes }: Network, needs: readonly Need[], method: Method): void {
  for (const need of needs) {
    for (const node of nodes) {
      const unmet = need(node);
      if (unmet) refuseFor(method, unmet, `node ${nameOf(node.id, nodes)}`);
    }
  }
}

const PLAIN_NODE: readonly Need[] = [
  (node) => !keepsTime(node) && ['relay', 'nodes that keep time', 'a switch that keeps none'],
  ({ queues }) => queues !== undefined && ['queue', 'none', 'one'],
  ({ timeSource }) => timeSource !== undefined && ['timeSource', 'none', 'one'],
  ({ protocol }) => protocol.packetSelection !== undefined && ['packetSelection', 'none', 'it'],
];

/** A daemon shows only its clock, and not the time that it works out from each Sync. */
export function requireNoStacks({ nodes }: Network, name: string): void {
  const node = nodes.find(({ stack }) => stack);
  if (!node?.stack) return;
  refuse(
    'stack',
    `${name} is about TE, which is not known for the ${node.stack.type} on node ${nameOf(node.id, nodes)}, so ` +
      'judge its clock with `ptpemu simulate --limit clock=1us`, and add --replications or --sweep for a study',
  );
}

/** Afterwards, node n is at hop n and gets every Sync from node n - 1. */
export function requirePlainChain(network: Network, method: Method): void {
  const { nodes, links, roles, faults } = network;
  requireNoStacks(network, method.name);
  if (nodes.some(({ ports }) => ports.some(({ kind }) => kind === 'external'))) {
    refuseFor(method, ['external', 'emulated links', 'an external port']);
  }
  if (links.length !== nodes.length - 1 || nodes.some(({ id, hop }) => id !== hop)) {
    refuseFor(method, ['topology', 'a chain that starts at node 0', 'another shape']);
  }
  if (roles !== 'configured') refuseFor(method, ['roles', 'configured', roles]);
  if (network.domains.length > 1) refuseFor(method, ['domains', 'one', `${network.domains.length}`]);
  requireAll(network, PLAIN_NODE, method);
  if (faults.length > 0) refuseFor(method, ['faults', 'none', `${faults.length}`]);
  const domainOf = ({ protocol }: NodeConfig) => protocol.domainNumber;
  requireAll(network, [needing('domainNumber', domainOf(nodes[0] as NodeConfig), domainOf)], method);
}
