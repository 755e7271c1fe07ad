import type { Fault, MessageFault, Network } from './model.ts';
import type { FaultDocument } from './schema/fault.ts';
import { FREQUENCY_OFFSET, formatDuration, HEATING_RATE, SENSITIVITY } from './units.ts';

function detailsOf(fault: Fault): object {
  switch (fault.type) {
    case 'cut':
    case 'restore':
    case 'stop':
    case 'start':
      return {};
    case 'asymmetry':
      return { asymmetry: formatDuration(fault.asymmetryNs) };
    case 'phase-step':
      return { step: formatDuration(fault.stepNs) };
    case 'frequency-step':
      return { step: FREQUENCY_OFFSET.format(fault.stepPpm) };
    case 'heat':
      return { rate: HEATING_RATE.format(fault.rateKPerS), sensitivity: SENSITIVITY.format(fault.ppmPerK) };
    default: {
      const { type, direction, messages, probability, delayNs } = fault;
      const delay = type !== 'loss' && type !== 'corrupt' && { delay: formatDuration(delayNs) };
      return { direction, ...(messages && { messages: [...messages] }), probability, ...delay };
    }
  }
}

/** The inverse of `parseFault`. A document's `at` counts from the network's start. */
export function faultToDocument(fault: Fault, { startNs }: Pick<Network, 'startNs'>): FaultDocument {
  return {
    at: formatDuration(fault.atNs - startNs),
    ...(fault.forNs !== undefined && { for: formatDuration(fault.forNs) }),
    type: fault.type,
    ...('node' in fault ? { node: fault.node } : fault.link && { link: [...fault.link] }),
    ...detailsOf(fault),
  } as FaultDocument;
}

function describeMessageFault({ type, link, direction, messages, probability, delayNs }: MessageFault): string {
  const share = probability === 1 ? 'all' : `${Number((probability * 100).toPrecision(6))}% of`;
  const [from, to] = direction === 'upstream' ? (link?.toReversed() ?? []) : (link ?? []);
  const everywhere = direction === 'both' ? 'on every link' : `${direction} on every link`;
  const where = !link ? everywhere : direction === 'both' ? `on link ${from}-${to}` : `from node ${from} to node ${to}`;
  const by = type === 'delay' || type === 'reorder' ? ` by ${formatDuration(delayNs)}` : '';
  return `${type === 'loss' ? 'lose' : type} ${share} ${messages ? `${messages.join(', ')} ` : ''}messages ${where}${by}`;
}

function describeEffect(fault: Fault): string {
  switch (fault.type) {
    case 'cut':
    case 'restore':
      return `${fault.type} link ${fault.link.join('-')}`;
    case 'asymmetry':
      return `set the asymmetry of link ${fault.link.join('-')} to ${formatDuration(fault.asymmetryNs)}`;
    case 'stop':
    case 'start':
      return `${fault.type} node ${fault.node}`;
    case 'phase-step':
      return `step the clock of node ${fault.node} by ${formatDuration(fault.stepNs)}`;
    case 'frequency-step':
      return `step the frequency of node ${fault.node} by ${FREQUENCY_OFFSET.format(fault.stepPpm)}`;
    case 'heat':
      return `${fault.rateKPerS < 0 ? 'cool' : 'heat'} node ${fault.node} at ${HEATING_RATE.format(Math.abs(fault.rateKPerS))}`;
    default:
      return describeMessageFault(fault);
  }
}

/** What a fault does and for how long, such as "cut link 49-50 for 5s". It does not say when. */
export const describeFault = (fault: Fault): string =>
  describeEffect(fault) + (fault.forNs === undefined ? '' : ` for ${formatDuration(fault.forNs)}`);
