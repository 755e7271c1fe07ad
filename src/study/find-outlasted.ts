import { refuse } from '../refusal.ts';
import { compile } from '../scenario/compile.ts';
import { outlastsRun } from '../scenario/fault-ends.ts';
import { isMet } from '../verdict/judge.ts';
import type { SweepPoint } from './summary.ts';

function outlastingFault({ scenario }: SweepPoint): number {
  const network = compile(scenario);
  return network.faults.findIndex((_, index) => outlastsRun(network, index));
}

const meets = (point: SweepPoint | undefined): point is SweepPoint => isMet(point?.limit?.result);

/** A miss stands however early the run ended, but the rest of a fault might have broken a limit that was met. */
export const survived = (point: SweepPoint | undefined): boolean => meets(point) && outlastingFault(point) < 0;

/** Refuses an answer that takes any of these points for a miss, if its run only ended too soon to tell. */
export function refuseOutlasted(misses: readonly (SweepPoint | undefined)[]): void {
  const point = misses.find(meets);
  if (!point) return;
  refuse(
    '--find',
    `with ${point.set.join(' ')}, the limits hold until the run ends at ${point.scenario.duration}, but ` +
      `faults.${outlastingFault(point)} outlasts it, so there is no answer. Give a --duration that covers the fault and the recovery`,
  );
}
