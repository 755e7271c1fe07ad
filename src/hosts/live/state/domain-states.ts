// Counts the grandmasters that a domain should have, and the nodes that are in sync.
import type { Network } from '../../../scenario/model.ts';
import { keepsTime } from '../../../scenario/roles.ts';
import type { ShownState } from './api-types.ts';

/** Every node's state in one domain. */
export interface DomainStates {
  /** Left out when the network has one, and for the application's clock under hot standby. */
  readonly domain: number | undefined;
  readonly states: readonly ShownState[];
}

/** The grandmasters that a domain has when all is well: one, or none if its time comes from outside. */
export function ownGrandmasters({ nodes, domains }: Network, domain: number | undefined): number {
  const outside = nodes.some(({ ports }) =>
    ports.some(
      (port) =>
        port.kind === 'external' &&
        port.role === 'receiver' &&
        port.relayedFrom === undefined &&
        (domain === undefined || domain === (port.domainNumber ?? domains[0]?.number)),
    ),
  );
  return outside ? 0 : 1;
}

/** The nodes that are in sync, and those that are when all is well, in the domain that lacks the most. */
export function syncCountOf(network: Network, all: readonly DomainStates[]): { inSync: number; followers: number } {
  const clocks = network.nodes.filter(keepsTime).length;
  const counts = all.map(({ domain, states }) => {
    const inSync = states.filter((state) => state === 'in-sync').length;
    return { inSync, followers: Math.max(inSync, clocks - ownGrandmasters(network, domain)) };
  });
  return counts.reduce((worst, each) => (each.followers - each.inSync > worst.followers - worst.inSync ? each : worst));
}
