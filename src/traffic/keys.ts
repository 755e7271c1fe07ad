// The keys by which messages are sorted into flows and streams.
import type { DecodedFrame } from '../formats/frames/dissect.ts';
import type { Message, MessageType, PortIdentity } from '../wire/types.ts';

/** The types that a port sends periodically, and Delay_Resp, which states how often it may send requests. */
const STREAM_TYPES: readonly MessageType[] = ['Sync', 'Announce', 'Pdelay_Req', 'Delay_Req', 'Delay_Resp'];

export const portText = ({ clockIdentity, portNumber }: PortIdentity): string => `${clockIdentity}-${portNumber}`;

/** A tag with the identifier 0 carries only a priority. */
export const vlanText = ({ route }: DecodedFrame): string => route.vlans?.filter((id) => id !== 0).join('.') ?? '';

const requesterOf = (message: Message): PortIdentity =>
  'requestingPortIdentity' in message ? message.requestingPortIdentity : message.sourcePortIdentity;

const isSamePort = (a: PortIdentity, b: PortIdentity): boolean =>
  a.portNumber === b.portNumber && a.clockIdentity === b.clockIdentity;

const hasSameKeys = (a: DecodedFrame, b: DecodedFrame): boolean =>
  a.message.messageType === b.message.messageType &&
  isSamePort(a.message.sourcePortIdentity, b.message.sourcePortIdentity) &&
  isSamePort(requesterOf(a.message), requesterOf(b.message)) &&
  a.message.majorSdoId === b.message.majorSdoId &&
  a.message.domainNumber === b.message.domainNumber &&
  a.route.source === b.route.source &&
  a.route.destination === b.route.destination &&
  a.interfaceId === b.interfaceId &&
  vlanText(a) === vlanText(b);

export type Keys = ReturnType<typeof makeKeys>;

const CACHED_CLOCKS = 4096;
const CACHED_FOR_EACH_CLOCK = 32;
const cache = new Map<string, { decoded: DecodedFrame; keys: Keys }[]>();

/** Cached, as a capture repeats a few keys millions of times, and a new string must be hashed again. */
export function keysOf(decoded: DecodedFrame): Keys {
  const { clockIdentity } = requesterOf(decoded.message);
  const known = cache.get(clockIdentity) ?? [];
  for (const each of known) if (hasSameKeys(each.decoded, decoded)) return each.keys;
  const keys = makeKeys(decoded);
  if (cache.size === CACHED_CLOCKS) cache.clear();
  cache.set(clockIdentity, [{ decoded, keys }, ...known.slice(0, CACHED_FOR_EACH_CLOCK - 1)]);
  return keys;
}

function makeKeys(decoded: DecodedFrame) {
  const { interfaceId, route, message } = decoded;
  const { messageType, majorSdoId, domainNumber } = message;
  const port = portText(message.sourcePortIdentity);
  const requester = portText(requesterOf(message));
  const addresses = `${route.source} ${route.destination}`;
  // The port that began the exchange, in its domain. A transparent clock's copy of a Sync counts apart, by its address.
  const isSync = messageType === 'Sync' || messageType === 'Follow_Up';
  const initiator = `${requester} ${majorSdoId} ${domainNumber} ${isSync ? addresses : ''}`;
  // A flow is the exchanges of one initiator, as seen on one interface and VLAN.
  const link = `${interfaceId ?? ''}/${vlanText(decoded)}`;
  const flow = `${initiator} ${link}`;
  // A stream is a flow's messages of one type, between two addresses.
  const stream = STREAM_TYPES.includes(messageType) ? `${messageType} ${flow} ${addresses}` : undefined;
  return { port, initiator, link, flow, stream, sightings: `${messageType} ${port} ${flow}` };
}
