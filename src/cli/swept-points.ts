import { InputError } from '../errors.ts';
import type { Point } from '../study/plan.ts';
import { sweepAssignments } from '../study/sweep.ts';
import type { ResultOptions } from './result-options.ts';
import { type ScenarioOptions, scenarioFromOptions } from './scenario-options.ts';
import type { StudyFlags } from './study-options.ts';

type Options = ScenarioOptions & ResultOptions & StudyFlags;

/** A flag would win over every value that is tried for its key. */
export function refuseOverruled(key: string, by: string, options: Options): void {
  const flag = (['hops', 'seed', 'duration', 'settle'] as const).find(
    (name) => name === key && options[name] !== undefined,
  );
  const limited = Object.keys(options.limit ?? {}).some(
    (measure) => `limits.${measure}` === key.replace(/^limit$/, 'limits.te'),
  );
  if (flag || limited) throw new InputError(`--${flag ?? 'limit'} and ${by} both set ${key}: give only one of them`);
}

/** One point with no assignments, if there is no --sweep. */
export function sweptPoints(argument: string | undefined, options: Options): Point[] {
  const sets = sweepAssignments(options.sweep ?? []);
  for (const assignment of sets[0] ?? []) refuseOverruled(assignment.replace(/=.*/s, ''), '--sweep', options);
  return sets.map((set) => ({ set, scenario: scenarioFromOptions(argument, options, set) }));
}
