// The messages on the control connection between the monitor and a node process.
import type {
  ClockReading,
  DeviceStatus,
  ElectionOutlook,
  LogLine,
  Sample,
  StateChange,
} from '../../../device/contract.ts';
import type { Instant } from '../../../ptp/instant.ts';
import type { Pace } from '../model-clock.ts';
import type { HostStatus } from '../state/run-state.ts';
import type { PackedNetwork, Value } from './scenario-values.ts';
import { schemaOf } from './schema.ts';

/** A process that is silent for this long is taken for dead. Until then, it is more likely short of CPU. */
export const DEAD_AFTER_MS = 10_000;

// The types of the control messages, whose fields ptpemu.proto explains. An empty list arrives as an absent one.

export const PROTOCOL_VERSION = 4;

/** No HTTP, WebSocket or TLS client can begin a connection with these bytes. */
export const PREAMBLE = Buffer.from('\0ptpemu\n', 'latin1');

export interface Address {
  readonly node: number;
  readonly host: string;
  readonly eventPort: number;
  readonly generalPort: number;
}

export interface Run {
  readonly id: number;
  readonly pace: Pace;
  readonly faults?: readonly Value[];
  readonly epoch?: Instant;
}

export interface Hello {
  readonly version: number;
  readonly token: string;
  readonly processId: string;
  readonly addresses?: readonly Address[];
  readonly run?: Run;
  readonly setupDigest?: string;
  readonly plugins?: readonly string[];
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
  readonly reading?: ClockReading;
  readonly log?: LogLine;
}

export interface NodeReport {
  readonly status: DeviceStatus;
  readonly host: HostStatus;
  readonly reachedNs: number;
}

export interface Report {
  readonly events?: readonly NodeEvent[];
  readonly nodes?: readonly NodeReport[];
  readonly droppedEvents: number;
  readonly probeMs?: number;
}

export interface NodeOutlook extends ElectionOutlook {
  readonly node: number;
}

export interface AtRoleHorizon {
  readonly timeNs: number;
  readonly nodes?: readonly NodeOutlook[];
}

export interface ToMonitor {
  readonly hello?: Hello;
  readonly ready?: boolean;
  readonly report?: Report;
  readonly lagS?: number;
  readonly failure?: string;
  readonly atRoleHorizon?: AtRoleHorizon;
}

export interface Setup {
  readonly digest: string;
  readonly network: PackedNetwork;
  readonly rehearsal: PackedNetwork;
}

export interface Start {
  readonly run: Run;
  readonly late: boolean;
  readonly peers?: readonly Address[];
  readonly captured?: readonly PortRef[];
  readonly roleHorizonNs: number;
  readonly batchNs: number;
}

export interface ToNode {
  readonly setup?: Setup;
  readonly start?: Start;
  readonly peer?: Address;
  readonly update?: Run;
  readonly anchor?: { readonly probeMs: number; readonly modelNs: number };
  readonly refusal?: { readonly reason: string; readonly retry: boolean };
  readonly stop?: boolean;
  readonly pace?: Pace;
  readonly roleHorizonNs?: number;
  readonly lostNode?: number;
  readonly batchNs?: number;
}

export const toMonitor = schemaOf<ToMonitor>('ToMonitor');
export const toNode = schemaOf<ToNode>('ToNode');
