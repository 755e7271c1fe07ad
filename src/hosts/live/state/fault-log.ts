// The monitor's list of a run's faults, for the page and the API.
import { describeFault, faultToDocument } from '../../../scenario/compile/faults.ts';
import { endNsOf } from '../../../scenario/fault-ends.ts';
import type { Fault, Network } from '../../../scenario/model.ts';
import type { FaultStatus } from './api-types.ts';

interface LoggedFault {
  readonly fault: Fault;
  /** The part of its status that never changes. */
  readonly shown: Omit<FaultStatus, 'state' | 'endS'>;
  /** Infinity while no end is known. */
  endNs: number;
}

const stateAt = ({ fault, endNs }: LoggedFault, modelNs: number): FaultStatus['state'] =>
  modelNs >= endNs ? 'over' : modelNs >= fault.atNs ? 'active' : 'pending';

/** A run's faults, each with the time at which it ends. */
export class FaultLog {
  readonly entries: LoggedFault[] = [];

  constructor(private readonly network: Network) {
    this.add(network.faults, 'scenario');
  }

  /** A new fault may end an earlier one, as a restore ends a cut. */
  add(faults: readonly Fault[], origin: FaultStatus['origin']): void {
    const all = [...this.entries.map(({ fault }) => fault), ...faults];
    for (const fault of faults) {
      const shown = {
        id: this.entries.length + 1,
        type: fault.type,
        description: describeFault(fault, all, this.network.nodes),
        origin,
        atS: fault.atNs / 1e9,
        node: 'node' in fault ? fault.node : undefined,
        link: 'link' in fault ? fault.link : undefined,
        fault: faultToDocument(fault, this.network),
      };
      this.entries.push({ fault, shown, endNs: Infinity });
    }
    for (const [index, entry] of this.entries.entries()) entry.endNs = endNsOf(all, index);
  }

  activeAt(modelNs: number): LoggedFault['shown'][] {
    return this.entries.filter((entry) => stateAt(entry, modelNs) === 'active').map(({ shown }) => shown);
  }

  statusesAt(modelNs: number): FaultStatus[] {
    return this.entries.map((entry) => ({
      ...entry.shown,
      state: stateAt(entry, modelNs),
      endS: entry.endNs === Infinity ? undefined : entry.endNs / 1e9,
    }));
  }
}
