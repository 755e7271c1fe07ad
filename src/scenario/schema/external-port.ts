// The scenario keys for ports that connect to real equipment.
import { isIP } from 'node:net';
import * as z from 'zod';
import { LIMITS } from '../limits.ts';
import { nodeNumber } from './fault.ts';
import { expecting, integer, list, mapping, time, word } from './fields.ts';
import { delayMechanism } from './node.ts';

const latency = (what: string) =>
  time(-1e7, 1e7).optional().describe(`${what}. If neither is given, both are 100us under gPTP.`);

const externalPort = mapping({
  interface: z
    .string(expecting("a network interface's name, such as eth1"))
    .regex(/^[^\p{Cc}/]{1,64}$/u)
    .describe('The network interface to send on.'),
  transport: word('udp4', 'udp6', 'ethernet').prefault('udp4').describe('What carries the messages.'),
  vlan: integer(0, 4094).optional().describe('The VLAN of an Ethernet port. By default, frames have no tag.'),
  vlanPriority: integer(0, 7).optional().describe('The priority in the VLAN tag. By default 0.'),
  role: word('transmitter', 'receiver')
    .prefault('transmitter')
    .describe('A transmitter serves an outside stack. A receiver follows an outside grandmaster or relay.'),
  node: z
    .union([word('last'), nodeNumber], expecting("a node's number, or last"))
    .optional()
    .describe('By default the last node for a transmitter, and the grandmaster for a receiver.'),
  peerAddress: z
    .string(expecting('an IPv4 or IPv6 address'))
    .refine((text) => isIP(text) !== 0 && !text.includes('%'), expecting('an IPv4 or IPv6 address'))
    .optional()
    .describe('For unicast over UDP. By default, multicast.'),
  profile: word('gptp', 'default', 'automotive')
    .prefault('gptp')
    .describe('The profile on this port, whatever the network uses.'),
  delayMechanism: delayMechanism.prefault('p2p').describe('The mechanism on this port, whatever the network uses.'),
  domainNumber: integer(0, 255).optional().describe("Which of the network's domains it serves. By default the first."),
  ingressLatency: latency('Taken from each receive timestamp'),
  egressLatency: latency('Added to each transmit timestamp'),
});

export type ExternalPortDocument = z.output<typeof externalPort>;

/** The keys that connect a network to other people's equipment. */
export const externalShape = {
  externalPorts: list(externalPort, 0, LIMITS.externalPorts).prefault([]).describe('Ports to outside PTP stacks.'),
  clockIdentityPrefix: z
    .string(expecting('five bytes in hex, as text, such as "020001.fffe"'))
    .regex(/^([\da-fA-F]{2}[.:-]?){4}[\da-fA-F]{2}$/)
    .optional()
    .describe("The first five bytes of each clock identity, before the node's number. By default 020000.fffe."),
};
