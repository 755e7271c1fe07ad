// Warnings about keys of a valid scenario that have no effect.
import { isDeepStrictEqual } from 'node:util';
import { compile } from '../compile/compile.ts';
import { outlastsRun } from '../fault-ends.ts';
import type { Network, NodeConfig } from '../model.ts';
import { isMapping } from '../schema/merge.ts';
import { type NodeSettings, nodeSettings } from '../schema/node.ts';
import { overridesByNode, selectionOf } from '../schema/overrides.ts';
import type { Scenario } from '../schema/scenario.ts';
import { formatDuration } from '../units.ts';
import { sourceLossWarning, whyNoMessages } from './idle-faults.ts';
import { NO_EFFECT, type Rule } from './no-effect.ts';
import { queueScatterWarnings } from './queue-scatter.ts';
import { PROTOCOL_KEYS, stackWarnings, whyNotOnStack } from './stack-keys.ts';
import { standbyWarnings } from './standby.ts';
import { unusedParts } from './unused-parts.ts';

const KEYS = [...new Set([...(Object.keys(NO_EFFECT) as (keyof NodeSettings)[]), ...PROTOCOL_KEYS])];

/** The reason that most nodes share, if the key has no effect on any. */
function reasonFor(rule: Rule, nodes: readonly NodeConfig[], network: Network): string | false {
  const reasons = nodes.map((node) => rule(node, network));
  if (reasons.includes(false)) return false;
  return reasons[reasons.length >> 1] ?? false;
}

function faultWarnings(network: Network): string[] {
  const { faults, startNs, durationNs = Infinity } = network;
  return faults.flatMap((fault, index) => {
    if (fault.atNs >= startNs + durationNs) return `faults.${index} has no effect: it begins after the run has ended`;
    const reason = whyNoMessages(fault, network);
    if (reason) return `faults.${index} has no effect: ${reason}`;
    const warning = sourceLossWarning(fault, network);
    if (warning) return `faults.${index} ${warning}`;
    if (!outlastsRun(network, index)) return [];
    return `faults.${index} outlasts the run of ${formatDuration(durationNs)}, so the results cover only a part of it. Give a longer --duration`;
  });
}

/**
 * A line for each key that is set where it has no effect, or that does not suit the network. A key counts as set if it
 * differs from what it replaces.
 */
export function scenarioWarnings(scenario: Scenario, network: Network = compile(scenario)): string[] {
  const defaults = nodeSettings.parse({});
  const overrides = overridesByNode(scenario);
  const ruleOf =
    (key: keyof NodeSettings): Rule =>
    (node) => {
      const { stack } = { ...scenario, ...overrides[node.id] };
      const onStack = node.stack && whyNotOnStack(key, node, isMapping(stack) && stack.config !== undefined);
      return onStack ?? NO_EFFECT[key]?.(node, network) ?? false;
    };
  const warnings = unusedParts(scenario);
  for (const key of KEYS) {
    const inheriting = network.nodes.filter(({ id }) => overrides[id]?.[key] === undefined);
    // A mapping is merged into those of single nodes, so it counts there too.
    const reached = isMapping(scenario[key]) ? network.nodes : inheriting;
    const reason =
      reached.length === 0 ? key in NO_EFFECT && 'every node sets its own' : reasonFor(ruleOf(key), reached, network);
    if (reason && !isDeepStrictEqual(scenario[key], defaults[key])) warnings.push(`${key} has no effect: ${reason}`);
  }
  for (const [name, own] of Object.entries(scenario.nodes)) {
    const nodes = selectionOf(name, network.nodes).ids.map((id) => network.nodes[id] as NodeConfig);
    for (const [key, value] of Object.entries(own)) {
      // A mapping is merged into those of narrower entries, so it counts there too.
      const reaches = (kept: unknown) => (isMapping(value) && isMapping(kept)) || isDeepStrictEqual(kept, value);
      if (!nodes.some(({ id }) => reaches(Object(overrides[id])[key])))
        warnings.push(`nodes.${name}.${key} has no effect: other entries of nodes set it for each of these nodes`);
    }
    for (const key of KEYS.filter((each) => own[each] !== undefined && !isDeepStrictEqual(own[each], scenario[each]))) {
      const reason = reasonFor(ruleOf(key), nodes, network);
      if (reason) warnings.push(`nodes.${name}.${key} has no effect: ${reason}`);
    }
  }
  return [
    ...warnings,
    ...standbyWarnings(scenario, network),
    ...faultWarnings(network),
    ...queueScatterWarnings(network),
    ...stackWarnings(network),
  ];
}
