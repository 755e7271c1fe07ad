import type { Network } from '../../../scenario/model.ts';
import type { ExternalPortConfig } from '../../../scenario/model-external.ts';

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
