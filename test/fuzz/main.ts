// npm run fuzz -- [SECONDS] [FIRST_SEED]. Each batch has a process of its own, so that a hang can be seen and ended.
import { join } from 'node:path';
import { execa } from 'execa';

const INPUTS_PER_BATCH = 25_000;
const HANG_MS = 300_000;

const [seconds = 600, firstSeed = Date.now() % 1e9] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && Number.isInteger(firstSeed))) {
  console.error('usage: npm run fuzz -- [SECONDS] [FIRST_SEED]');
  process.exit(2);
}

const endMs = performance.now() + 1000 * seconds;
let seed = firstSeed;
do {
  const args = ['--import', 'tsx', join(import.meta.dirname, 'batch.ts'), `${seed}`, `${INPUTS_PER_BATCH}`];
  const batch = await execa(process.execPath, args, { stdio: 'inherit', timeout: HANG_MS, reject: false });
  if (batch.failed) {
    console.error(`seed ${seed} ${batch.timedOut ? 'hangs' : 'fails'}; repeat it with: npm run fuzz -- 1 ${seed}`);
    process.exit(1);
  }
  console.log(
    `seed ${seed++}: ${(seed - firstSeed) * INPUTS_PER_BATCH} messages and as many captures so far, no fault`,
  );
} while (performance.now() < endMs);
