import { InputError, RunError } from '../../errors.ts';
import type { RunState } from '../../monitor/run-state.ts';
import { parseFault } from '../../scenario/faults.ts';
import type { Fault } from '../../scenario/model.ts';
import { formatDuration } from '../../scenario/units.ts';
import { faultLeadNs } from '../look-ahead.ts';
import type { ModelClock } from '../model-clock.ts';

const NS_PER_MS = 1e6;

/** Checks a fault for a running emulation. Without `at`, it gets the earliest time that all nodes can still honour. */
export function dateFault(document: unknown, state: RunState, clock: ModelClock, lagS: number): Fault {
  const { network } = state;
  const earliestNs = Math.ceil((clock.modelNs() + faultLeadNs(network, clock.nsPerMs, lagS)) / NS_PER_MS) * NS_PER_MS;
  const fault = parseFault(
    document,
    { ...network, faults: state.faults.entries.map(({ fault }) => fault) },
    earliestNs,
  );
  if (fault.atNs < earliestNs) {
    const [earliest, given] = [earliestNs, fault.atNs].map((atNs) => formatDuration(atNs - network.startNs));
    throw new InputError(`at: expected a time that is still to come, ${earliest} or later, got ${given}`);
  }
  const endNs = network.startNs + (network.durationNs ?? Infinity);
  if (fault.atNs > endNs)
    throw new RunError(`the run ends at ${formatDuration(endNs - network.startNs)}, before the fault would begin`);
  return fault;
}
