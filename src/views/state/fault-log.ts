import { endNsOf } from '../../scenario/fault-ends.ts';
import { describeFault, type FaultDocument, faultToDocument } from '../../scenario/faults.ts';
import type { Fault, Network } from '../../scenario/model.ts';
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

/** A run's faults, each with the time at which it ends. */
export class FaultLog {
  readonly entries: LoggedFault[] = [];

  constructor(private readonly network: Network) {
    for (const fault of network.faults) this.append(fault, 'scenario');
    this.dateEnds();
  }

  add(fault: Fault, origin: FaultStatus['origin']): void {
    this.append(fault, origin);
    this.dateEnds();
  }

  activeAt(modelNs: number): LoggedFault[] {
    return this.entries.filter((entry) => stateOf(entry, modelNs) === 'active');
  }

  private append(fault: Fault, origin: FaultStatus['origin']): void {
    const [description, document] = [describeFault(fault), faultToDocument(fault, this.network)];
    this.entries.push({ id: this.entries.length + 1, fault, origin, description, document, endNs: Infinity });
  }

  private dateEnds(): void {
    const faults = this.entries.map(({ fault }) => fault);
    for (const [index, entry] of this.entries.entries()) {
      entry.endNs = EVENTS.has(entry.fault.type) ? entry.fault.atNs : endNsOf(faults, index);
    }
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
