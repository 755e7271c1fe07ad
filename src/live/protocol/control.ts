import type { Sample, StateChange } from '../../device/contract.ts';
import type { HostStatus } from '../../monitor/run-state.ts';
import type { Instant } from '../../ptp/instant.ts';
import { schemaOf } from './schema.ts';

// The types of the control messages, whose fields ptpemu.proto explains.

export const PROTOCOL_VERSION = 1;

/** No HTTP, WebSocket or TLS client can begin a connection with these bytes. */
export const PREAMBLE = Buffer.from('\0ptpemu\n', 'latin1');

export interface Address {
  readonly node: number;
  readonly host: string;
  readonly eventPort: number;
  readonly generalPort: number;
  readonly disconnected?: boolean;
}

export interface Run {
  readonly id: number;
  readonly modelNs: number;
  readonly faults: readonly string[];
  readonly epoch?: Instant;
}

export interface Hello {
  readonly version: number;
  readonly token: string;
  readonly processId: string;
  readonly addresses: readonly Address[];
  readonly run?: Run;
  readonly setupDigest?: string;
}

export interface PortRef {
  readonly node: number;
  readonly port: number;
}

export interface Frame extends PortRef {
  readonly sentNs: number;
  readonly bytes: Uint8Array;
  readonly fromOutside?: boolean;
}

export interface NodeEvent {
  readonly sample?: Sample;
  readonly change?: StateChange;
  readonly frame?: Frame;
}

export interface NodeReport {
  readonly node: number;
  readonly status: string;
  readonly host: HostStatus;
  readonly settledNs: number;
}

export interface Report {
  readonly events: readonly NodeEvent[];
  readonly nodes: readonly NodeReport[];
  readonly droppedEvents: number;
  readonly probeMs?: number;
}

export interface ToMonitor {
  readonly hello?: Hello;
  readonly ready?: boolean;
  readonly report?: Report;
}

export interface Setup {
  readonly digest: string;
  readonly network: string;
  readonly speed: number;
}

export interface Start {
  readonly run: Run;
  readonly late: boolean;
  readonly peers: readonly Address[];
  readonly captured: readonly PortRef[];
}

export interface ToNode {
  readonly setup?: Setup;
  readonly start?: Start;
  readonly peer?: Address;
  readonly update?: Run;
  readonly anchor?: { readonly probeMs: number; readonly modelNs: number };
  readonly refusal?: { readonly reason: string; readonly retry: boolean };
  readonly stop?: boolean;
}

export const toMonitor = schemaOf<ToMonitor>('ToMonitor');
export const toNode = schemaOf<ToNode>('ToNode');
