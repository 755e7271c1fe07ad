import { InputError } from '../../errors.ts';
import type { Network } from '../../scenario/model.ts';
import { formatDuration } from '../../scenario/units.ts';
import { badFlag } from '../flags.ts';
import { type Attachment, attachmentsOf } from './attachments.ts';
import { contains, subnetsOf } from './interfaces.ts';
import { openTransports } from './transport.ts';

/** A host's timestamps scatter by about this much on a good day. */
const HOST_NOISE_NS = 100_000;

export function checkSpeed(network: Network, speed: number): void {
  if (speed === 1 || attachmentsOf(network).length === 0) return;
  throw badFlag('--speed', '1, as the stack on an external port runs in real time', speed);
}

/** Multicast ports tell their datagrams apart by the sender's subnet. */
function checkSubnetsDiffer(attachments: readonly Attachment[]): void {
  const all = attachments.flatMap(({ config: { interface: name, peerAddress } }) =>
    peerAddress ? [] : subnetsOf(name).map((subnet) => ({ name, subnet })),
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
  const attachments = attachmentsOf(network);
  checkSubnetsDiffer(attachments);
  for (const transport of await openTransports(attachments)) transport.close();
}

/** For a scenario that follows an outside grandmaster, with settings that are meant for hardware timestamps. */
export function tuningAdvice(network: Network): string | undefined {
  if (!attachmentsOf(network).some(({ config }) => config.role === 'receiver')) return undefined;
  const strict = network.nodes.find(({ protocol }) => protocol.syncThresholdNs < HOST_NOISE_NS);
  return (
    strict &&
    `Node ${strict.id} has a syncThreshold of ${formatDuration(strict.protocol.syncThresholdNs)}, and the host's ` +
      'timestamps scatter by far more, so it will seldom be in sync. Extend the external-grandmaster preset'
  );
}
