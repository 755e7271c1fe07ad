import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { STUDY_FILE, toJson } from '../results/files.ts';
import { peekJson } from '../results/out-folder.ts';
import type { Plan } from './plan.ts';

/** Whether the study in a folder includes all of this plan, as it does in each round of a repeated search. */
export function holdsPoints(dir: string, plan: Plan): boolean {
  const { points: held, ...heldHeading } = peekJson(join(dir, STUDY_FILE)) ?? {};
  const { points, ...heading }: Plan = JSON.parse(toJson(plan));
  return (
    Array.isArray(held) &&
    isDeepStrictEqual(heldHeading, heading) &&
    points.every((point) => held.some((each) => isDeepStrictEqual(each, point)))
  );
}
