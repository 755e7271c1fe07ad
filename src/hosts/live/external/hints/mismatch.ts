// Hints for a peer whose messages do not match an external port's settings.
import type { ExternalPortConfig } from '../../../../scenario/model.ts';
import { isPdelay } from '../../../../wire/message-types.ts';
import { COMMON_LINK_DELAY_SDO_ID, isOfCommonService, PROFILES } from '../../../../wire/profiles.ts';
import type { ClockIdentity, Message } from '../../../../wire/types.ts';

/** Each cause is told once, so `cause` holds nothing that a peer can vary. */
export interface Hint {
  readonly cause: string;
  readonly text: string;
}

/** What a port's peer must agree with. */
export interface PortFacts {
  readonly config: ExternalPortConfig;
  readonly domainNumber: number;
  /** Whether it is wrong for this identity to come in by the port. */
  isOwn(identity: ClockIdentity): boolean;
}

const REQUEST_UNICAST_TRANSMISSION = 0x0004;

function settingsHint({ config, domainNumber }: PortFacts, message: Message): Hint | undefined {
  const { profile, delayMechanism } = config;
  const { messageType, majorSdoId } = message;
  const sharedDelay = (isPdelay(messageType) || isOfCommonService(message)) && profile === 'gptp';
  const ownSdoId = PROFILES[profile].majorSdoId;
  const mechanism = isPdelay(messageType) ? 'p2p' : messageType === 'Delay_Req' ? 'e2e' : delayMechanism;
  const differs = (cause: string, theirs: string, ours: string): Hint => {
    const isTool = messageType === 'Management';
    const remedy = isTool ? `With pmc, give "-t ${ownSdoId} -d ${domainNumber}"` : 'Set both ends alike';
    const text = `ignoring ${messageType} with ${theirs}, as this port has ${ours}. ${remedy}`;
    return { cause: isTool ? 'management' : cause, text };
  };
  if (majorSdoId !== ownSdoId && !(sharedDelay && majorSdoId === COMMON_LINK_DELAY_SDO_ID)) {
    return differs('profile', `majorSdoId ${majorSdoId}`, `profile ${profile}, with majorSdoId ${ownSdoId}`);
  }
  if (message.domainNumber !== domainNumber && !(sharedDelay && message.domainNumber === 0)) {
    return differs('domain', `domainNumber ${message.domainNumber}`, `${domainNumber}`);
  }
  if (mechanism === delayMechanism) return undefined;
  return differs('mechanism', `the ${mechanism} mechanism`, `delayMechanism ${delayMechanism}`);
}

function identityHint({ isOwn }: PortFacts, message: Message): Hint | undefined {
  const identities = [
    message.sourcePortIdentity.clockIdentity,
    ...(message.messageType === 'Announce' ? [message.grandmasterIdentity] : []),
    ...message.tlvs.flatMap((tlv) => (tlv.type === 'PathTrace' ? tlv.pathSequence : [])),
  ];
  const own = identities.find(isOwn);
  if (!own) return undefined;
  const text =
    `${message.messageType} came from outside with ${own}, which is a clock identity of this run, so it counts as a ` +
    'loop. If it is from another run, give one of them its own, as in "--set clockIdentityPrefix=020001.fffe"';
  return { cause: 'identity', text };
}

function negotiationHint({ tlvs }: Message): Hint | undefined {
  if (!tlvs.some((tlv) => tlv.type === 'Unknown' && tlv.tlvType === REQUEST_UNICAST_TRANSMISSION)) return undefined;
  const text =
    'the peer asks for unicast, and this port does not negotiate. Make the peer use multicast, or give the port a ' +
    'peerAddress, to which it sends unasked';
  return { cause: 'negotiation', text };
}

/** What one message shows to be wrong, if anything. */
export const mismatchOf = (port: PortFacts, message: Message): Hint | undefined =>
  negotiationHint(message) ?? settingsHint(port, message) ?? identityHint(port, message);

export function vlanHint({ vlan }: ExternalPortConfig, vlanId: number | undefined): Hint {
  const [theirs, ours] = [vlanId, vlan?.id].map((id) => (id ? `VLAN ${id}` : 'no VLAN'));
  const remedy = vlanId ? `Give it "vlan: ${vlanId}"` : 'Leave its vlan out';
  return {
    cause: 'vlan',
    text: `ignoring frames with ${theirs}, as this port has ${ours}. ${remedy}, or change the peer`,
  };
}
