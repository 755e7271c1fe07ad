// Refuses scenarios whose network-wide keys contradict each other.
import { maxOf, minOf } from '../../../physics/distribution.ts';
import { escaped, refuse } from '../../../support/refusal.ts';
import { nameOf } from '../../../support/text.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../../../wire/profiles.ts';
import { LIMITS, MAX_MODEL_NS } from '../../limits.ts';
import type { LinkConfig, Network } from '../../model.ts';
import { keepsTime, winnerOf } from '../../roles.ts';
import type { Scenario } from '../../schema/scenario.ts';
import { formatDuration, nsOf } from '../../units.ts';
import { NODE_CHECKS, ROLE_CHECKS } from './node.ts';
import { checkStacks } from './stack.ts';

/** What must hold before the links can be laid out. */
export function checkOutline({
  hops,
  grandmaster,
  roles,
  start,
  duration = '0s',
  externalPorts,
  nodes,
}: Scenario): void {
  if (hops === 0 && externalPorts.length === 0)
    refuse('hops', 'expected at least 1 without an external port, but got 0');
  if (grandmaster > hops) refuse('grandmaster', `expected a node from 0 to ${hops}, but got ${grandmaster}`);
  if (roles === 'elected' && hops >= LIMITS.electedNodes) {
    const reason = `elected roles work for up to ${LIMITS.electedNodes} nodes, which is all that a path trace holds`;
    refuse('roles', `${reason}, but there are ${hops + 1}. Set roles to configured`);
  }
  if (nsOf(start) + nsOf(duration) > MAX_MODEL_NS) {
    refuse(
      'duration',
      `expected the run to end by ${formatDuration(MAX_MODEL_NS)}, but it starts at ${start} and lasts ${duration}`,
    );
  }
  const unused = (['linkDelay', 'linkAsymmetry'] as const).find((key) => nodes[grandmaster]?.[key] !== undefined);
  if (unused) {
    refuse(
      `nodes.${grandmaster}.${unused}`,
      'the grandmaster has no upstream link. Set it on the node at the other end',
    );
  }
}

function checkNodes(network: Network): void {
  for (const check of NODE_CHECKS) {
    const checked = ROLE_CHECKS.includes(check) ? network.nodes : network.nodes.filter(({ stack }) => !stack);
    const failing = checked.filter((node) => check(node, network));
    const [node] = failing;
    const problem = node && check(node, network);
    if (problem)
      refuse(
        failing.length < network.nodes.length ? `${problem[0]} of node ${escaped(node.name)}` : problem[0],
        problem[1],
      );
  }
}

function checkLink({ nodes: [a, b], delayNs, asymmetryNs }: LinkConfig, { nodes }: Network): void {
  for (const key of ['profile', 'delayMechanism'] as const) {
    const [here, there] = [a, b].map((node) => nodes[node]?.protocol[key]);
    if (here !== there)
      refuse(
        key,
        `expected the same at both ends of a link, but node ${nameOf(a, nodes)} has ${here} and node ${nameOf(b, nodes)} has ${there}`,
      );
  }
  const largestNs = Math.max(maxOf(asymmetryNs), -minOf(asymmetryNs));
  if (largestNs > minOf(delayNs))
    refuse(
      `linkAsymmetry of link [${nameOf(a, nodes)}, ${nameOf(b, nodes)}]`,
      tooAsymmetric(largestNs, minOf(delayNs)),
    );
}

export const tooAsymmetric = (asymmetryNs: number, delayNs: number): string =>
  `expected no more than the link's delay, ${formatDuration(delayNs)}, but got ${formatDuration(asymmetryNs)}. ` +
  'A message would arrive before it left';

function checkElection({ nodes, grandmaster }: Network): void {
  const winner = winnerOf(nodes);
  const followsOutside = nodes[grandmaster]?.ports.some(({ kind, role }) => kind === 'external' && role === 'receiver');
  if (followsOutside) return;
  if (winner.instances[0]?.priority1 === NOT_GRANDMASTER_CAPABLE)
    refuse('priority1', 'it is 255 on every node, so none could be grandmaster');
  if (grandmaster !== 0 && winner.id !== grandmaster) {
    refuse(
      'grandmaster',
      `roles are elected, and node ${escaped(winner.name)} would win. Give node ${nameOf(grandmaster, nodes)} the lowest priority1`,
    );
  }
}

function checkCompared(compared: readonly number[], { nodes }: Network): void {
  for (const [index, id] of compared.entries()) {
    if (compared.indexOf(id) < index) refuse('comparedNodes', `expected different nodes, but got node ${id} twice`);
    const node = nodes[id] ?? refuse('comparedNodes', `expected nodes from 0 to ${nodes.length - 1}, but got ${id}`);
    if (!keepsTime(node))
      refuse('comparedNodes', `node ${nameOf(id, nodes)} is a switch that keeps no time; expected one with a clock`);
  }
}

/** Refuses combinations of keys that make no sense, each of which is valid alone. */
export function checkNetwork(network: Network): void {
  checkStacks(network);
  checkNodes(network);
  for (const link of network.links) checkLink(link, network);
  if (network.comparedNodes) checkCompared(network.comparedNodes, network);
  if (network.roles === 'elected') checkElection(network);
}
