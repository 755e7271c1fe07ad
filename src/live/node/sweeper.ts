import { randomInt } from 'node:crypto';
import { getHeapSpaceStatistics } from 'node:v8';

const CHECK_MS = 10_000;
/** Drawn from this range, so that the processes of a run do not all pause together. */
const GARBAGE_BYTES = [2 ** 17, 2 ** 18] as const;

const oldBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'old_space')?.space_used_size ?? 0;

/**
 * V8 lets megabytes of old garbage gather before it collects any, which a hundred processes multiply. This collects
 * sooner, in a process that was started with `--expose-gc`.
 */
export function sweepEarly(): void {
  const collect = globalThis.gc;
  if (!collect) return;
  let limitBytes = oldBytes() + randomInt(...GARBAGE_BYTES);
  setInterval(() => {
    if (oldBytes() < limitBytes) return;
    collect();
    limitBytes = oldBytes() + randomInt(...GARBAGE_BYTES);
  }, CHECK_MS + randomInt(CHECK_MS)).unref();
}
