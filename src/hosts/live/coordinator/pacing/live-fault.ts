import { refuseIdleFault } from '../../../../scenario/advice/idle-faults.ts';
import { parseFault } from '../../../../scenario/compile/faults.ts';
import { spansOf } from '../../../../scenario/fault-ends.ts';
import type { Fault, Network } from '../../../../scenario/model.ts';
import { formatDuration } from '../../../../scenario/units.ts';
import { InputError, RunError } from '../../../../support/errors.ts';
import { answerOverhangNs } from '../../fault-horizon.ts';
import type { RunTimeline } from './timeline.ts';

const NS_PER_MS = 1e6;

/** Checks a fault for a running emulation. Without `at`, it gets the earliest time that all nodes can still honour. */
export function dateFault(document: unknown, network: Network, timeline: RunTimeline): Fault {
  const faults = [...network.faults, ...timeline.faults];
  const nowNs = timeline.clock.modelNs();
  const unended = spansOf(faults).filter(({ endNs }) => endNs > nowNs);
  const earliestNs = Math.ceil((timeline.faultHorizonNs + answerOverhangNs(network, unended)) / NS_PER_MS) * NS_PER_MS;
  const fault = parseFault(document, { ...network, faults }, earliestNs);
  if (fault.atNs < earliestNs) {
    const [earliest, given] = [earliestNs, fault.atNs].map((atNs) => formatDuration(atNs - network.startNs));
    throw new InputError(`at: expected a time that is still to come, ${earliest} or later, got ${given}`);
  }
  const endNs = network.startNs + (network.durationNs ?? Infinity);
  if (fault.atNs > endNs)
    throw new RunError(`the run ends at ${formatDuration(endNs - network.startNs)}, before the fault would begin`);
  refuseIdleFault(fault, { ...network, faults });
  return fault;
}
