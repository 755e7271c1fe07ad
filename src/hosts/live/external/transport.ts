import { InputError } from '../../../errors.ts';
import { openTransport } from '../../../transport/open.ts';
import type { Transport } from '../../../transport/types.ts';
import type { Attachment } from './attachments.ts';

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
