// Faults that can do nothing. A live run refuses them, but a scenario may hold them, as the baseline of a sweep does.
import { refuse } from '../../support/refusal.ts';
import { isAimedAt, joins, spansOf } from '../fault-ends.ts';
import type { Fault, Network, NodeConfig } from '../model.ts';
import { formatDuration } from '../units.ts';
import { NO_EFFECT } from './no-effect.ts';

/** The key that is to blame, and why. */
type Idleness = readonly [key: string, reason: string];

/** The reason, if a fault names only types of message that it will never meet. */
export function whyNoMessages(fault: Fault, { nodes, announce }: Network): string | false {
  if (!('messages' in fault && fault.messages)) return false;
  const uses = (mechanism: string) => nodes.some(({ protocol }) => protocol.delayMechanism === mechanism);
  const isSent = (type: string): boolean => {
    if (type.startsWith('Pdelay')) return fault.domain === undefined && uses('p2p');
    if (type.startsWith('Delay')) return uses('e2e');
    if (type === 'Follow_Up') return nodes.some(({ protocol, stack }) => protocol.twoStep || stack);
    return type === 'Sync' || (type === 'Announce' && announce);
  };
  const of = fault.domain === undefined ? '' : ` of domain ${fault.domain}`;
  return !fault.messages.some(isSent) && `no link carries ${fault.messages.join(' or ')}${of}`;
}

/** What is amiss with a loss of a time source in a scenario. A node's default class, 248, is worse than that of holdover. */
export function sourceLossWarning(fault: Fault, network: Network): string | false {
  if (fault.type !== 'source-loss') return false;
  const idleness = idleInItself(fault, network);
  if (idleness) return `has no effect: ${idleness[1]}`;
  const own = (network.nodes[fault.node] as NodeConfig).protocol.clockClass;
  return (
    network.roles === 'elected' &&
    fault.clockClass < own &&
    `makes its node a better grandmaster, as clockClass ${fault.clockClass} wins over its own ${own}. Give the node clockClass 6`
  );
}

/** The scenario key of each amount that a fault's effect is in proportion to. */
const AMOUNTS = {
  probability: 'probability',
  stepNs: 'step',
  stepPpm: 'step',
  rateKPerS: 'rate',
  ppmPerK: 'sensitivity',
};

function idleInItself(fault: Fault, network: Network): Idleness | false {
  const zero = Object.entries(AMOUNTS).find(([name]) => Reflect.get(fault, name) === 0);
  if (zero) return [zero[1], 'it is 0'];
  if ('node' in fault && fault.type !== 'stop' && fault.type !== 'start') {
    const rule = NO_EFFECT[fault.type === 'source-loss' ? 'timeSource' : 'oscillator'];
    const reason = rule?.(network.nodes[fault.node] as NodeConfig, network);
    return reason ? ['node', reason] : false;
  }
  const reason = whyNoMessages(fault, network);
  return reason !== false && ['messages', reason];
}

function idleAfterOthers(fault: Fault, { faults, startNs }: Network): Idleness | false {
  const acting = spansOf(faults)
    .map((span, index) => ({ span, index }))
    .filter(({ span }) => span.atNs <= fault.atNs && fault.atNs < span.endNs);
  const endsNone = !acting.some(({ span, index }) => isAimedAt(fault, span, index));
  const covering = acting.filter(({ span }) => span.endNs >= fault.atNs + (fault.forNs ?? Infinity));
  const at = `at ${formatDuration(fault.atNs - startNs)}`;
  switch (fault.type) {
    case 'end':
      return endsNone && ['fault', `fault #${fault.fault} is over already`];
    case 'restore':
      return endsNone && ['link', `no fault names link ${fault.link.join('-')} ${at}`];
    case 'start':
      return endsNone && ['node', `node ${fault.node} is already running ${at}`];
    case 'cut': {
      const by = covering.find(({ span }) => span.type === 'cut' && joins(span.link, fault.link));
      return by
        ? ['link', `fault #${by.index + 1} already cuts link ${fault.link.join('-')} for all that time`]
        : false;
    }
    case 'stop': {
      const by = covering.find(({ span }) => span.type === 'stop' && span.node === fault.node);
      return by ? ['node', `fault #${by.index + 1} already stops node ${fault.node} for all that time`] : false;
    }
    default:
      return false;
  }
}

/** Throws an InputError if adding this fault to those of the network would change nothing. */
export function refuseIdleFault(fault: Fault, network: Network): void {
  const idleness = idleInItself(fault, network) || idleAfterOthers(fault, network);
  if (idleness) refuse(`fault.${idleness[0]}`, `${idleness[1]}, so this would do nothing`);
}
