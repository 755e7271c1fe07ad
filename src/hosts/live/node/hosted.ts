// What a node process needs of whatever runs its nodes.
import type { MethodsOf } from '../../../device/hardware/world.ts';
import type { Network } from '../../../scenario/model.ts';
import type { AttachedTransport } from '../external/attachments.ts';
import type { Run, Start, ToNode } from '../protocol/control.ts';
import type { NodeSockets } from './links/sockets.ts';
import type { MonitorLink, Reporter } from './reporting/reporter.ts';

/** What a process has ready before it joins a run. */
export interface Resources {
  readonly network: Network;
  readonly methodsOf?: MethodsOf;
  readonly sockets: readonly NodeSockets[];
  readonly transports: readonly AttachedTransport[];
}

export interface Hosted {
  readonly id: number;
  readonly reporter: Reporter;
  /** After a reconnection to the monitor. */
  resume?(start: Start): void;
  take(message: ToNode): void;
  /** A datagram of an emulated link. */
  receive?(node: number, bytes: Uint8Array): void;
  describe(): Run;
  close(): void;
}

export type Host = (resources: Resources, start: Start, monitor: MonitorLink, fail: (error: unknown) => void) => Hosted;
