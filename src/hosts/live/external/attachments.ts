// A network's external ports, and the opening of their sockets.

import type { ExternalPortConfig, Network } from '../../../scenario/model.ts';
import { InputError } from '../../../support/errors.ts';
import { openTransport } from '../../../transport/open.ts';
import type { Transport } from '../../../transport/types.ts';

/** An external port, and where it is in the network. */
export interface Attachment {
  readonly node: number;
  /** An index into the node's `ports`. */
  readonly port: number;
  readonly config: ExternalPortConfig;
}

export const attachmentsOf = ({ nodes }: Network): Attachment[] =>
  nodes.flatMap(({ id, ports }) =>
    ports.flatMap((config, port) => (config.kind === 'external' ? [{ node: id, port, config }] : [])),
  );

/** The open sockets of an external port. A process opens them before it joins a run. */
export type AttachedTransport = Transport & { readonly attachment: Attachment };

/** Opens all, or none. */
export async function openTransports(attachments: readonly Attachment[]): Promise<AttachedTransport[]> {
  const opened: AttachedTransport[] = [];
  try {
    for (const attachment of attachments)
      opened.push(Object.assign(await openTransport(attachment.config), { attachment }));
    return opened;
  } catch (error) {
    for (const transport of opened) transport.close();
    throw error instanceof InputError ? new InputError(`externalPorts: ${error.message}`) : error;
  }
}
