// The floor under a live run: what Node and the kernel take to move its datagrams.
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { evenRuns } from '../src/support/even-runs.ts';
import { coresOver, pssMb } from './processes.ts';

/** Below the range from which Linux hands out free ports. */
const BASE_PORT = 22_000;
const WARM_UP_MS = 15_000;

export async function measureBare(hops: number, processes: number, seconds: number) {
  const ranges = evenRuns([...Array(hops + 1).keys()], processes).map((nodes) => [nodes[0], nodes.at(-1)]);
  const script = join(import.meta.dirname, 'bare-node.cjs');
  const children = ranges.map((range) =>
    execa(process.execPath, [script, ...[...range, hops, BASE_PORT].map(String)], { stderr: 'inherit', reject: false }),
  );
  try {
    await Promise.all(children.map((child) => Promise.race([once(child.stdout, 'data'), child])));
    await sleep(WARM_UP_MS);
    const pids = children.map(({ pid }) => pid as number);
    return { cores: await coresOver(pids, seconds), pssMb: await pssMb(pids) };
  } finally {
    for (const child of children) child.kill();
    await Promise.all(children);
  }
}
