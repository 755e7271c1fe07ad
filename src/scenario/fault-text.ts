// Turns a compiled fault back into its keys in a scenario, or into words.
import { formatS, linkName, type NamedNodes, nameOf } from '../support/text.ts';
import type { Fault, MessageFault, Network } from './model.ts';
import type { FaultDocument } from './schema/fault.ts';
import { FREQUENCY_OFFSET, formatDuration, HEATING_RATE, SENSITIVITY } from './units.ts';

const percent = (share: number): string => `${Number((share * 100).toPrecision(6))}%`;

function detailsOf(fault: Fault): object {
  switch (fault.type) {
    case 'cut':
    case 'restore':
    case 'stop':
    case 'start':
      return {};
    case 'end':
      return { fault: fault.fault };
    case 'asymmetry':
      return { asymmetry: formatDuration(fault.asymmetryNs) };
    case 'load':
      return { direction: fault.direction, load: percent(fault.load) };
    case 'source-loss':
      return { clockClass: fault.clockClass };
    case 'phase-step':
      return { step: formatDuration(fault.stepNs) };
    case 'frequency-step':
      return { step: FREQUENCY_OFFSET.format(fault.stepPpm) };
    case 'heat':
      return { rate: HEATING_RATE.format(fault.rateKPerS), sensitivity: SENSITIVITY.format(fault.ppmPerK) };
    default: {
      const { type, direction, messages, domain, probability, delayNs } = fault;
      const delay = type !== 'loss' && type !== 'corrupt' && { delay: formatDuration(delayNs) };
      return {
        direction,
        ...(messages && { messages: [...messages] }),
        ...(domain !== undefined && { domain }),
        probability,
        ...delay,
      };
    }
  }
}

/** The inverse of `parseFault`. A document's `at` counts from the network's start. */
export function faultToDocument(fault: Fault, { startNs }: Pick<Network, 'startNs'>): FaultDocument {
  return {
    at: formatDuration(fault.atNs - startNs),
    ...(fault.forNs !== undefined && { for: formatDuration(fault.forNs) }),
    type: fault.type,
    ...('node' in fault ? { node: fault.node } : 'link' in fault && fault.link && { link: [...fault.link] }),
    ...detailsOf(fault),
  } as FaultDocument;
}

function describeLinks({ link, direction }: Pick<MessageFault, 'link' | 'direction'>, nodes: NamedNodes): string {
  if (!link) return direction === 'both' ? 'on every link' : `${direction} on every link`;
  const [from, to] = (direction === 'upstream' ? link.toReversed() : link).map((id) => nameOf(id, nodes));
  return direction === 'both' ? `on link ${linkName(link, nodes)}` : `from node ${from} to node ${to}`;
}

function describeMessageFault(
  { type, link, direction, messages, domain, probability, delayNs }: MessageFault,
  nodes: NamedNodes,
): string {
  const share = probability === 1 ? 'all' : `${percent(probability)} of`;
  const of = domain === undefined ? '' : `of domain ${domain} `;
  const by = type === 'delay' || type === 'reorder' ? ` by ${formatDuration(delayNs)}` : '';
  return `${type === 'loss' ? 'lose' : type} ${share} ${messages ? `${messages.join(', ')} ` : ''}messages ${of}${describeLinks({ link, direction }, nodes)}${by}`;
}

function describeEffect(fault: Fault, faults: readonly Fault[], nodes: NamedNodes): string {
  switch (fault.type) {
    case 'end':
      return `end fault #${fault.fault} (${describeEffect(faults[fault.fault - 1] as Fault, faults, nodes)})`;
    case 'cut':
    case 'restore':
      return `${fault.type} link ${linkName(fault.link, nodes)}`;
    case 'asymmetry':
      return `set the asymmetry of link ${linkName(fault.link, nodes)} to ${formatDuration(fault.asymmetryNs)}`;
    case 'stop':
    case 'start':
      return `${fault.type} node ${nameOf(fault.node, nodes)}`;
    case 'load':
      return `set the load to ${percent(fault.load)} ${describeLinks(fault, nodes)}`;
    case 'source-loss':
      return `take the time source from node ${nameOf(fault.node, nodes)} (clockClass ${fault.clockClass})`;
    case 'phase-step':
      return `step the clock of node ${nameOf(fault.node, nodes)} by ${formatDuration(fault.stepNs)}`;
    case 'frequency-step':
      return `step the frequency of node ${nameOf(fault.node, nodes)} by ${FREQUENCY_OFFSET.format(fault.stepPpm)}`;
    case 'heat':
      return `${fault.rateKPerS < 0 ? 'cool' : 'heat'} node ${nameOf(fault.node, nodes)} at ${HEATING_RATE.format(Math.abs(fault.rateKPerS))}`;
    default:
      return describeMessageFault(fault, nodes);
  }
}

/** What a fault does and for how long, such as "cut link 49-50 for 5s". It does not say when. `faults` are the run's. */
export const describeFault = (fault: Fault, faults: readonly Fault[], nodes: NamedNodes = []): string =>
  describeEffect(fault, faults, nodes) + (fault.forNs === undefined ? '' : ` for ${formatDuration(fault.forNs)}`);

/** Such as "cut link 49-50 for 5s at 20 s". */
export const describeFaultAt = (fault: Fault, { faults, nodes }: Network): string =>
  `${describeFault(fault, faults, nodes)} at ${formatS(fault.atNs / 1e9)}`;
