// Checks a scenario's faults against its network, and turns them into numbers.
import { minOf } from '../../physics/distribution.ts';
import { refuse } from '../../support/refusal.ts';
import { nameOf, nodeList } from '../../support/text.ts';
import { lasts } from '../fault-ends.ts';
import { checkSize } from '../files/yaml.ts';
import { DAY_NS, MAX_MODEL_NS } from '../limits.ts';
import type { Fault, FaultEffect, LinkConfig, Network, NodeConfig } from '../model.ts';
import { linkIn, numberedItem } from '../names.ts';
import { type FaultDocument, fault as faultSchema } from '../schema/fault.ts';
import { isMapping, merge } from '../schema/merge.ts';
import { parseWith } from '../schema/parse.ts';
import { amountOf, FREQUENCY_OFFSET, formatDuration, HEATING_RATE, LOAD, nsOf, SENSITIVITY } from '../units.ts';
import { tooAsymmetric } from './checks/network.ts';
import { checkReach } from './oscillator.ts';

export { describeFault, faultToDocument } from '../fault-text.ts';

function effectOf(document: FaultDocument): FaultEffect {
  switch (document.type) {
    case 'end':
      return { type: document.type, fault: document.fault };
    case 'cut':
    case 'restore':
      return { type: document.type, link: document.link };
    case 'asymmetry':
      return { type: document.type, link: document.link, asymmetryNs: nsOf(document.asymmetry) };
    case 'stop':
    case 'start':
      return { type: document.type, node: document.node };
    case 'source-loss':
      return { type: document.type, node: document.node, clockClass: document.clockClass };
    case 'phase-step':
      return { type: document.type, node: document.node, stepNs: nsOf(document.step) };
    case 'frequency-step':
      return { type: document.type, node: document.node, stepPpm: amountOf(FREQUENCY_OFFSET, document.step) };
    case 'load': {
      const { type, link, direction, load } = document;
      return { type, ...(link && { link }), direction, load: amountOf(LOAD, load) };
    }
    case 'heat': {
      const { type, node, rate, sensitivity } = document;
      return { type, node, rateKPerS: amountOf(HEATING_RATE, rate), ppmPerK: amountOf(SENSITIVITY, sensitivity) };
    }
    default: {
      const { type, link, direction, messages, domain, probability } = document;
      const delayNs = 'delay' in document ? nsOf(document.delay) : 0;
      return {
        type,
        ...(link && { link }),
        direction,
        ...(messages && { messages }),
        ...(domain !== undefined && { domain }),
        probability,
        delayNs,
      };
    }
  }
}

function linkBetween([a, b]: readonly [number, number], { nodes, links }: Network, key: string): LinkConfig {
  const ports = nodes[a]?.ports.filter((port) => port.kind === 'link') ?? [];
  const link = links[ports.find(({ peerNode }) => peerNode === b)?.link ?? -1];
  if (link) return link;
  const reason =
    Math.max(a, b) >= nodes.length
      ? `there is no node ${Math.max(a, b)}: the nodes are 0 to ${nodes.length - 1}`
      : `node ${a} is linked only to ${ports.map(({ peerNode }) => peerNode).join(', ') || 'the outside'}`;
  return refuse(key, `expected a link of the network, but got [${a}, ${b}], and ${reason}`);
}

function checkLoad({ link, direction }: Extract<Fault, { type: 'load' }>, { nodes }: Network, key: string): void {
  const ends = direction === 'both' ? link : link && [link[direction === 'downstream' ? 0 : 1]];
  const senders = nodes.filter(({ id }) => ends?.some((end) => end === id) ?? true);
  if (senders.some(({ queues }) => queues && 'load' in queues.downstream)) return;
  const who = ends ? `node ${ends.join(' or ')}` : 'some node';
  refuse(key, `there is no traffic whose load could change. Give ${who} a queue, such as { type: traffic, load: 0% }`);
}

function checkSource(node: number, { nodes }: Network, key: string): void {
  const { timeSource, stack } = nodes[node] as NodeConfig;
  if (timeSource) return;
  const others = nodes.flatMap(({ id, timeSource }) => (timeSource ? id : []));
  const remedy = stack
    ? `${stack.type} runs it, and a daemon serves only its own clock. Set stack to none there, and give it a timeSource`
    : others.length > 0
      ? `one is set only at ${nodeList(others, nodes)}`
      : 'an ideal one is set with timeSource: {}';
  refuse(key, `node ${nameOf(node, nodes)} has no timeSource to lose: ${remedy}`);
}

function compileFault(document: FaultDocument, network: Network, key: string): Fault {
  const atNs = network.startNs + nsOf(document.at);
  const length = 'for' in document ? document.for : undefined;
  const fault: Fault = { ...effectOf(document), atNs, ...(length !== undefined && { forNs: nsOf(length) }) };
  if (atNs + (fault.forNs ?? 0) > MAX_MODEL_NS) {
    refuse(key, `expected it to end by ${formatDuration(MAX_MODEL_NS)} of model time`);
  }
  if ('node' in fault && fault.node >= network.nodes.length) {
    refuse(`${key}.node`, `expected a node from 0 to ${network.nodes.length - 1}, but got ${fault.node}`);
  }
  if ('domain' in fault && !network.domains.some(({ number }) => number === fault.domain)) {
    const known = network.domains.map(({ number }) => number).join(', ');
    refuse(`${key}.domain`, `expected a domain of the network (${known}), but got ${fault.domain}`);
  }
  if (fault.type === 'heat') checkReach((Math.abs(fault.rateKPerS * fault.ppmPerK) * (fault.forNs ?? 0)) / 1e9, key);
  if ('link' in fault && fault.link) {
    const delayNs = minOf(linkBetween(fault.link, network, `${key}.link`).delayNs);
    if (fault.type === 'asymmetry' && Math.abs(fault.asymmetryNs) > delayNs) {
      refuse(`${key}.asymmetry`, tooAsymmetric(fault.asymmetryNs, delayNs));
    }
  }
  if (fault.type === 'source-loss') checkSource(fault.node, network, `${key}.node`);
  if (fault.type === 'load') checkLoad(fault, network, key);
  return fault;
}

/** Clocks start little more than a day after the PTP epoch, and a timestamp cannot be negative. */
function checkSteps(faults: readonly Fault[], { nodes }: Network, key: string): void {
  const sumsNs = nodes.map(({ timeOffsetNs }) => Math.max(-DAY_NS, Math.min(0, timeOffsetNs)));
  for (const fault of faults.toSorted((a, b) => a.atNs - b.atNs)) {
    if (fault.type !== 'phase-step') continue;
    const sumNs = (sumsNs[fault.node] ?? 0) + fault.stepNs;
    sumsNs[fault.node] = sumNs;
    if (sumNs < -DAY_NS) {
      refuse(
        key,
        `expected the phase steps of node ${fault.node} to set it back by at most 1d, but got ${formatDuration(-sumNs)}`,
      );
    }
  }
}

function checkEnd(end: Fault, faults: readonly Fault[], { startNs }: Network, key: string): void {
  if (end.type !== 'end') return;
  const fault = faults[end.fault - 1];
  const name = `fault #${end.fault}`;
  const known = faults.length > 0 ? `the last is #${faults.length}` : 'the run has none';
  if (!fault) refuse(`${key}.fault`, `there is no ${name}: ${known}`);
  if (!lasts(fault)) refuse(`${key}.fault`, `${name} (${fault.type}) is over as it begins, so there is nothing to end`);
  if (end.atNs > fault.atNs) return;
  const [begins, given] = [fault, end].map(({ atNs }) => formatDuration(atNs - startNs));
  refuse(`${key}.fault`, `${name} does not begin until ${begins}, so it cannot end at ${given}`);
}

export function compileFaults(documents: readonly FaultDocument[], network: Network): Fault[] {
  const faults = documents.map((document, index) => compileFault(document, network, `faults.${index}`));
  for (const [index, fault] of faults.entries()) checkEnd(fault, faults, network, `faults.${index}`);
  checkSteps(faults, network, 'faults');
  return faults;
}

/**
 * Checks one fault, written as in a scenario, against the network and the faults in it.
 * `defaultAtNs` is the model time for a fault with no `at`.
 */
export function parseFault(input: unknown, network: Network, defaultAtNs?: number): Fault {
  checkSize(input, 'fault');
  let document = merge(undefined, input);
  if (isMapping(document) && defaultAtNs !== undefined) {
    document = { at: formatDuration(Math.ceil(defaultAtNs) - network.startNs), ...document };
  }
  if (isMapping(document) && typeof document.link === 'string') {
    document = { ...document, link: linkIn(document.link, network.nodes, 'fault.link') };
  }
  document = numberedItem(document, network.nodes, 'fault');
  const fault = compileFault(parseWith(faultSchema, document, 'fault'), network, 'fault');
  checkEnd(fault, network.faults, network, 'fault');
  checkSteps([...network.faults, fault], network, 'fault.step');
  return fault;
}
