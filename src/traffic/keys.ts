// The keys by which messages are sorted into flows and streams.
import type { DecodedFrame } from '../capture/dissect.ts';
import type { MessageType, PortIdentity } from '../wire/types.ts';

/** What a port sends unasked, and the Delay_Resps that state how often it may ask. */
const STREAM_TYPES: readonly MessageType[] = ['Sync', 'Announce', 'Pdelay_Req', 'Delay_Req', 'Delay_Resp'];

export const portText = ({ clockIdentity, portNumber }: PortIdentity): string => `${clockIdentity}-${portNumber}`;

/** A tag with the identifier 0 carries only a priority. */
export const vlanText = ({ route }: DecodedFrame): string => route.vlans?.filter((id) => id !== 0).join('.') ?? '';

/** All that the keys depend on. A capture repeats a few of these millions of times, so their keys are made once. */
export function fullKeyOf({ interfaceId, route, message }: DecodedFrame): string {
  const requester = 'requestingPortIdentity' in message ? portText(message.requestingPortIdentity) : '';
  const sender = `${portText(message.sourcePortIdentity)} ${message.majorSdoId} ${message.domainNumber}`;
  return `${message.messageType} ${sender} ${requester} ${route.source} ${route.destination} ${route.vlans} ${interfaceId}`;
}

export function keysOf(decoded: DecodedFrame) {
  const { interfaceId, route, message } = decoded;
  const { messageType, majorSdoId, domainNumber } = message;
  const port = portText(message.sourcePortIdentity);
  const requester = 'requestingPortIdentity' in message ? portText(message.requestingPortIdentity) : port;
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
