// Hints for an external port through which no time flows.
import type { Route } from '../../../../formats/frames/framing.ts';
import type { ExternalPortConfig } from '../../../../scenario/model.ts';
import { formatDuration } from '../../../../scenario/units.ts';
import type { MessageType } from '../../../../wire/types.ts';
import type { Hint } from './mismatch.ts';

/** The neighborPropDelayThresh that gPTP stacks have for copper. */
const USUAL_THRESHOLD_NS = 800;

/** What has lately crossed a port. */
interface RecentTraffic {
  readonly sent: ReadonlySet<MessageType>;
  readonly heard: ReadonlySet<MessageType>;
  readonly everHeard: boolean;
  /** The latest Sync was two-step. */
  readonly twoStep: boolean;
  readonly linkDelayNs: number | undefined;
}

function silenceHint({ transport, role, delayMechanism, peerAddress }: ExternalPortConfig, everHeard: boolean): Hint {
  if (everHeard) return { cause: 'fell silent', text: 'the peer has fallen silent. See whether it still runs' };
  const causes = [
    `does not run${peerAddress ? ` at ${peerAddress}` : ''}`,
    `uses another transport than ${transport}`,
    ...(role === 'receiver' ? ['only receives time', 'sends only by unicast, to those who ask for it'] : []),
    ...(role === 'transmitter' && delayMechanism !== 'p2p' ? ['has another domain or profile'] : []),
  ];
  return { cause: 'silence', text: `nothing heard yet. Most likely the peer ${causes.join(', or ')}` };
}

function rivalHint({ automotive }: ExternalPortConfig): Hint {
  const remedy = automotive
    ? 'The automotive profile sends no Announce, so fix its role as a receiver, or use profile gptp'
    : "Give it a priority1 above the grandmaster's, and let it receive time";
  return {
    cause: 'rival',
    text: `the peer sends Syncs of its own. ${remedy}. To follow it, give this port role: receiver`,
  };
}

function thresholdHint(linkDelayNs: number): Hint {
  const text =
    `the link measures ${formatDuration(Math.round(linkDelayNs))}, and a gPTP peer usually refuses one over ` +
    `${USUAL_THRESHOLD_NS}ns. If it does, raise ingressLatency and egressLatency alike, or its neighborPropDelayThresh`;
  return { cause: 'threshold', text };
}

/** Why time is not flowing through a port, if it is not. Each of these is normal for a few seconds. */
export function stallOf(
  config: ExternalPortConfig,
  { sent, heard, everHeard, twoStep, linkDelayNs = 0 }: RecentTraffic,
): Hint | undefined {
  if (heard.size === 0) return silenceHint(config, everHeard);
  for (const [request, answer] of [
    ['Pdelay_Req', 'Pdelay_Resp'],
    ['Delay_Req', 'Delay_Resp'],
  ] as const) {
    if (!sent.has(request) || heard.has(answer)) continue;
    const text = `the peer is heard, but answers no ${request}. Give both ends the same delay mechanism and domain`;
    // An automotive receiver need not answer, and a port that sends Syncs is not held up.
    if (!sent.has('Sync')) return { cause: 'unanswered', text };
  }
  if (config.role === 'transmitter' && heard.has('Sync')) return rivalHint(config);
  if (heard.has('Sync') && twoStep && !heard.has('Follow_Up')) {
    const text = 'the peer sends two-step Syncs, but no Follow_Up. Most likely it gets no transmit timestamps';
    return { cause: 'no Follow_Up', text };
  }
  const isUsed = config.role === 'receiver' && heard.has('Sync');
  if (config.profile === 'gptp' && !isUsed && linkDelayNs > USUAL_THRESHOLD_NS) return thresholdHint(linkDelayNs);
  if (config.role === 'transmitter' || isUsed) return undefined;
  const cause = config.relayedFrom === undefined ? 'only receives time' : `gets none from node ${config.relayedFrom}`;
  return {
    cause: 'no Sync',
    text: `the peer is heard, but sends no Sync. Most likely it ${cause}, or refuses the link`,
  };
}

/** The hint for a port that hears nothing, though PTP does come in on its interface. */
export function routeHint(config: ExternalPortConfig, { transport, source, destination, vlans }: Route): Hint {
  const traffic = `nothing heard yet, but ${source} sends PTP`;
  if (transport !== config.transport) {
    const remedy = `Give this port "transport: ${transport}" in place of ${config.transport}, or change the peer`;
    return { cause: 'transport', text: `${traffic} over ${transport}. ${remedy}` };
  }
  const remedy = vlans
    ? `It is in VLAN ${vlans}`
    : "Check both ends' addresses, the port's peerAddress, and the firewall";
  return { cause: 'address', text: `${traffic} to ${destination}. ${remedy}` };
}
