// Checks of external ports before a run starts.

import type { Network } from '../../../scenario/model.ts';
import { formatDuration } from '../../../scenario/units.ts';
import { InputError } from '../../../support/errors.ts';
import { badFlag } from '../../../support/refusal.ts';
import { nameOf } from '../../../support/text.ts';
import { contains, subnetsOf } from '../../../transport/interfaces.ts';
import { type AttachedTransport, attachmentsOf, openTransports } from './attachments.ts';

/** The kernel's software timestamps are off by less than this, on all but a few frames. */
const HOST_NOISE_NS = 20_000;

export function checkSpeed(network: Network, speed: number): void {
  if (speed === 1 || attachmentsOf(network).length === 0) return;
  throw badFlag('--speed', '1, as the stack on an external port runs in real time', speed);
}

/** Without the kernel's help, multicast ports tell their datagrams apart by the sender's subnet. */
function checkSubnetsDiffer(transports: readonly AttachedTransport[]): void {
  const all = transports.flatMap(({ fallback, options: { interface: name, transport, peerAddress } }) =>
    fallback && transport === 'udp4' && !peerAddress
      ? subnetsOf(name, transport).map((subnet) => ({ name, subnet }))
      : [],
  );
  for (const { name, subnet } of all) {
    const rival = all.find((other) => other.name !== name && contains(subnet, other.subnet.address));
    if (!rival) continue;
    throw new InputError(
      `externalPorts: ${name} and ${rival.name} are both in ${subnet.cidr}, so each would hear the other's peers. ` +
        'Give each a subnet of its own',
    );
  }
}

/** Opens the ports and closes them again, so that what is wrong is said once, before any process starts. */
export async function tryExternalPorts(network: Network): Promise<void> {
  const transports = await openTransports(attachmentsOf(network));
  for (const transport of transports) transport.close();
  checkSubnetsDiffer(transports);
}

/** Advice for a scenario that follows an outside grandmaster or relay with settings meant for hardware timestamps. */
export function tuningAdvice(network: Network): string | undefined {
  const receiver = attachmentsOf(network).find(({ config }) => config.role === 'receiver');
  if (!receiver) return undefined;
  const preset = receiver.config.relayedFrom === undefined ? 'external-grandmaster' : 'external-relay';
  const behind = network.nodes.filter(({ hop }) => hop >= (network.nodes[receiver.node]?.hop ?? 0));
  const strict = behind.find(({ protocol }) => protocol.syncThresholdNs < HOST_NOISE_NS);
  return (
    strict &&
    `Node ${nameOf(strict.id, network.nodes)} has a syncThreshold of ${formatDuration(strict.protocol.syncThresholdNs)}, and the host's ` +
      'timestamps scatter by microseconds, so it will seldom be in sync. ' +
      `Extend the ${preset} preset`
  );
}
