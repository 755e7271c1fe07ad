// Checks a captured message's transport, UDP port and destination address against its profile.
import { MULTICAST } from '../../formats/frames/addresses.ts';
import { PTP_UDP_PORTS } from '../../formats/frames/dissect.ts';
import type { Route } from '../../formats/frames/framing.ts';
import { type Violation, Violations } from '../../wire/check/departure.ts';
import { isPdelay, MESSAGE_TYPES } from '../../wire/message-types.ts';
import { BASE_PROFILES } from '../../wire/profiles.ts';
import type { CheckProfileName, MessageType } from '../../wire/types.ts';

const IS_MULTICAST = { ethernet: /^.[13579bdf]/, udp4: /^2(?:2[4-9]|3\d)\./, udp6: /^ff..:/ };

export const goesToOneHost = ({ transport, destination }: Route): boolean =>
  transport !== undefined && destination !== undefined && !IS_MULTICAST[transport].test(destination);

/** Whether a message went by a transport of its profile, to the port and the multicast address of its type. */
export function checkRoute(route: Route, messageType: MessageType, profile: CheckProfileName): Violation[] {
  const found = new Violations();
  const { transport, destination, destinationPort, vlans } = route;
  if (destinationPort !== undefined && PTP_UDP_PORTS.has(destinationPort)) {
    found.unlessEqual('udp-port', 'destinationPort', MESSAGE_TYPES[messageType].udpPort, destinationPort);
  }
  if (profile === 'g8275.1' && transport) {
    found.unlessEqual('transport', 'transport', 'ethernet', transport);
    if (vlans) found.add('transport', 'vlans', 'no tag', vlans.join(', '));
  }
  if (transport === undefined || destination === undefined) return found.list;
  const neighbourOnly = BASE_PROFILES[profile] === 'gptp' && transport === 'ethernet' && messageType !== 'Management';
  if (!neighbourOnly && goesToOneHost(route)) return found.list;
  const { peerDelay, other } = MULTICAST[transport];
  // On Ethernet any message may go to the address that bridges do not forward, as under G.8275.1.
  const general: string[] = transport === 'ethernet' ? [other, peerDelay] : [other];
  const allowed = isPdelay(messageType) || neighbourOnly ? [peerDelay] : general;
  // The fourth digit of the general IPv6 group is its scope, which is the user's choice.
  if (!allowed.includes(destination.replace(/^ff0.::181$/, MULTICAST.udp6.other))) {
    found.add('destination', 'destination', allowed.join(' or '), destination);
  }
  return found.list;
}
