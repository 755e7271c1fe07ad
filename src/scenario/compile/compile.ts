import type { Network } from '../model.ts';
import type { NodeOverride } from '../schema/node.ts';
import type { OscillatorDocument } from '../schema/oscillator.ts';
import { overridesByNode } from '../schema/overrides.ts';
import type { Scenario } from '../schema/scenario.ts';
import { nsOf } from '../units.ts';
import { checkDomains } from './checks/domains.ts';
import { checkNetwork, checkOutline } from './checks/network.ts';
import { addInstances, type Tree, treesOf } from './domains.ts';
import { externalSettings } from './external.ts';
import { compileFaults } from './faults.ts';
import { compileLinks } from './links.ts';
import { compileNode } from './node.ts';
import { compileOscillator } from './oscillator.ts';

function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    const value = values.get(key) ?? compute(key);
    values.set(key, value);
    return value;
  };
}

/** Turns a resolved scenario into numbers. Nodes with the same settings share their parts. */
export function compile(scenario: Scenario): Network {
  const { name, seed, duration, roles = 'configured' } = scenario;
  const startNs = nsOf(scenario.start);
  const overrides = overridesByNode(scenario);
  checkOutline(scenario);
  checkDomains(scenario);
  const trees = treesOf(scenario);
  const first = trees[0] as Tree;
  const { grandmaster, positions } = first;
  const { links, ports } = compileLinks({ ...scenario, grandmaster }, overrides, first);
  const oscillatorOf = memoized((document: OscillatorDocument) => compileOscillator(document, startNs));
  const behaviourOf = memoized((override: NodeOverride) => compileNode({ ...scenario, ...override }, oscillatorOf));
  const nodes = overrides.map((override, id) => ({
    id,
    name: override.name ?? String(id),
    hop: positions[id]?.hop ?? 0,
    ports: ports[id] ?? [],
    ...behaviourOf(override),
  }));
  const network: Network = {
    name,
    seed,
    startNs,
    ...(duration !== undefined && { durationNs: nsOf(duration) }),
    settleNs: nsOf(scenario.settle),
    roles,
    announce:
      scenario.announce || roles === 'elected' || scenario.externalPorts.length > 0 || nodes.some(({ stack }) => stack),
    grandmaster,
    domains: trees.map(({ number, grandmaster }) => ({ number, grandmaster })),
    hotStandby: scenario.hotStandby ?? false,
    ...(scenario.comparedNodes && { comparedNodes: scenario.comparedNodes }),
    nodes: addInstances(scenario, trees, nodes),
    links,
    faults: [],
    ...externalSettings(scenario),
  };
  checkNetwork(network);
  return { ...network, faults: compileFaults(scenario.faults, network) };
}
