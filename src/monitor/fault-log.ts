import { endsEarly } from '../scenario/fault-ends.ts';
import { describeFault, type FaultDocument, faultToDocument } from '../scenario/faults.ts';
import type { Fault, Network } from '../scenario/model.ts';
import type { FaultStatus } from './api-types.ts';

export interface LoggedFault {
  readonly id: number;
  readonly fault: Fault;
  readonly origin: FaultStatus['origin'];
  readonly description: string;
  readonly document: FaultDocument;
  /** Infinity while no end is known. */
  endNs: number;
}

const EVENTS: ReadonlySet<Fault['type']> = new Set(['restore', 'start', 'phase-step', 'frequency-step']);

const linkOf = (fault: Fault) => ('link' in fault ? fault.link : undefined);
const nodeOf = (fault: Fault) => ('node' in fault ? fault.node : undefined);

function endEarly(entry: LoggedFault, by: LoggedFault): void {
  if (endsEarly(entry.fault, by.fault, entry.id < by.id)) entry.endNs = Math.min(entry.endNs, by.fault.atNs);
}

/** A run's faults, each with the time at which it ends. */
export class FaultLog {
  readonly entries: LoggedFault[] = [];
  readonly #network: Network;

  constructor(network: Network) {
    this.#network = network;
    for (const fault of network.faults) this.add(fault, 'scenario');
  }

  add(fault: Fault, origin: FaultStatus['origin']): void {
    const endNs = fault.atNs + (fault.forNs ?? (EVENTS.has(fault.type) ? 0 : Infinity));
    const document = faultToDocument(fault, this.#network);
    const entry = { id: this.entries.length + 1, fault, origin, description: describeFault(fault), document, endNs };
    for (const other of this.entries) {
      endEarly(other, entry);
      endEarly(entry, other);
    }
    this.entries.push(entry);
  }

  activeAt(modelNs: number): LoggedFault[] {
    return this.entries.filter((entry) => stateOf(entry, modelNs) === 'active');
  }
}

export function stateOf({ fault, endNs }: LoggedFault, modelNs: number): FaultStatus['state'] {
  if (modelNs >= endNs) return 'over';
  return modelNs >= fault.atNs ? 'active' : 'pending';
}

export function faultStatusOf(entry: LoggedFault, modelNs: number): FaultStatus {
  const { id, fault, origin, description, document, endNs } = entry;
  return {
    id,
    type: fault.type,
    description,
    origin,
    state: stateOf(entry, modelNs),
    atS: fault.atNs / 1e9,
    endS: endNs === Infinity ? undefined : endNs / 1e9,
    node: nodeOf(fault),
    link: linkOf(fault),
    fault: document,
  };
}
