import { type MethodsOf, World } from '../device/world.ts';
import type { Network } from '../scenario/model.ts';

/** With `trueDelays`, the nodes exchange their Pdelay messages as ever, but use the true delays of their links. */
export type Variant = Network & { readonly trueDelays?: boolean };

/** A node is told the delay of its upstream link, so that link must be known beforehand, or all must be alike. */
export function canBeToldDelays({ nodes, links, roles }: Network): boolean {
  const delaysNs = new Set(links.map(({ delayNs }) => (delayNs.kind === 'constant' ? delayNs.value : undefined)));
  const alike = delaysNs.size === 1 && !delaysNs.has(undefined);
  return (roles === 'configured' || alike) && nodes.every(({ protocol }) => protocol.delayMechanism !== 'e2e');
}

/** The methods that a simulation of this variant uses. */
export function methodsIn(variant: Variant, methodsOf: MethodsOf): MethodsOf {
  if (!variant.trueDelays) return methodsOf;
  const world = new World(variant);
  return (node, nowNs) => {
    const ports = variant.nodes[node]?.ports ?? [];
    const upstream = ports.find(({ role }) => role === 'receiver') ?? ports[0];
    const delayNs = upstream?.kind === 'link' ? world.channel(upstream.link, node).meanDelayNs : 0;
    return { ...methodsOf(node, nowNs), linkDelayFilter: () => ({ update: () => delayNs, reset: () => undefined }) };
  };
}
