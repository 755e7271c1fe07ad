// Keeps the memory of a small node process low.
import { getHeapSpaceStatistics } from 'node:v8';
import { arbitrary } from './arbitrary.ts';

const CHECK_MS = 10_000;
const GARBAGE_BYTES = 2 ** 17;

/** Up to twice as much, so that the processes of a run do not all pause together. */
const spread = (least: number) => least + arbitrary(least);

const oldBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'old_space')?.space_used_size ?? 0;

/**
 * V8 lets megabytes of old garbage gather before it collects any, which a hundred processes multiply. This collects
 * sooner, in a process that was started with `--expose-gc`.
 */
export function sweepEarly(): void {
  const collect = globalThis.gc;
  if (!collect) return;
  let limitBytes = oldBytes() + spread(GARBAGE_BYTES);
  setInterval(() => {
    if (oldBytes() < limitBytes) return;
    collect();
    limitBytes = oldBytes() + spread(GARBAGE_BYTES);
  }, spread(CHECK_MS)).unref();
}
