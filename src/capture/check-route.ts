import { type Departure, Departures } from '../wire/departure.ts';
import { isPdelay, MESSAGE_TYPES } from '../wire/message-types.ts';
import type { MessageType, ProfileName } from '../wire/types.ts';
import { MULTICAST } from './addresses.ts';
import { PTP_UDP_PORTS } from './dissect.ts';
import type { Route } from './framing.ts';

const IS_MULTICAST = { ethernet: /^.[13579bdf]/, udp4: /^2(?:2[4-9]|3\d)\./, udp6: /^ff..:/ };

/** Whether a message went to the port and the multicast address of its type. */
export function checkRoute(route: Route, messageType: MessageType, profile: ProfileName): Departure[] {
  const found = new Departures();
  const { transport, destination, destinationPort } = route;
  const { udpPort } = MESSAGE_TYPES[messageType];
  if (destinationPort !== undefined && PTP_UDP_PORTS.has(destinationPort)) {
    found.unlessEqual('destinationPort', udpPort, destinationPort);
  }
  if (transport === undefined || destination === undefined) return found.list;
  const neighbourOnly = profile === 'gptp' && transport === 'ethernet';
  if (neighbourOnly || IS_MULTICAST[transport].test(destination)) {
    const expected = MULTICAST[transport][isPdelay(messageType) || neighbourOnly ? 'peerDelay' : 'other'];
    // The fourth digit of the general IPv6 group is its scope, which is the user's choice.
    if (destination.replace(/^ff0.::181$/, MULTICAST.udp6.other) !== expected) {
      found.add('destination', expected, destination);
    }
  }
  return found.list;
}
