import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { rulingsOf } from '../../src/results/verdict.ts';
import { mergeShards } from '../../src/study/merge.ts';
import { worstResult } from '../../src/verdict/judge.ts';
import { loadInputs } from '../../src/views/report/inputs.ts';
import { scratchDir } from '../support/cli.ts';
import { damageResult, RESULT_KINDS, resultDamage, writeResult } from './support-results.ts';

const limits = { te: 1000 };

async function reported(path, options = {}) {
  const [{ sections }] = await loadInputs([path], { limits, ...options });
  return sections.flatMap(({ judgements }) => judgements.flatMap(({ rulings, asked }) => (asked ? rulings : [])));
}

/** The ways in which a user has a result of each kind judged. */
const readersOf = (kind) =>
  ({
    run: [reported, (dir) => reported(dir, { fromS: 7 })],
    shards: [async (dir) => rulingsOf(mergeShards([dir], undefined).limit)],
  })[kind] ?? [reported];

/** A refusal is as good as any verdict but met. */
async function verdictOf(read, path) {
  try {
    const rulings = await read(path);
    return { result: worstResult(rulings.map(({ result }) => result)), claim: rulings.map(({ covers }) => covers) };
  } catch (error) {
    if (error instanceof InputError) return { result: 'refused' };
    throw error;
  }
}

test.each(Object.keys(RESULT_KINDS))('damage never turns a missed %s into met', async (kind) => {
  const [dir, seen] = [scratchDir(), new Set()];
  for (const [index, flags] of RESULT_KINDS[kind].slice(1).entries()) {
    const [whole, copy] = [join(dir, `${index}`), join(dir, 'copy')];
    await writeResult(kind, flags, whole);
    for (const read of readersOf(kind)) {
      expect((await verdictOf(read, whole)).result).toBe('missed');
      const property = fc.asyncProperty(resultDamage, async (damage) => {
        rmSync(copy, { recursive: true, force: true });
        cpSync(whole, copy, { recursive: true });
        damageResult(copy, damage);
        const { result } = await verdictOf(read, copy);
        seen.add(result);
        expect(result).not.toBe('met');
      });
      await fc.assert(property, { seed: 1, numRuns: Number(process.env.DAMAGES ?? 120), endOnFailure: true });
    }
  }
  expect([...seen]).toEqual(expect.arrayContaining(['missed', 'refused']));
});

test.each(Object.keys(RESULT_KINDS))('a healthy %s is met', async (kind) => {
  const property = fc.asyncProperty(fc.nat(1e6), async (seed) => {
    const dir = scratchDir();
    await writeResult(kind, ['--seed', `${seed}`], dir);
    for (const read of readersOf(kind)) expect((await verdictOf(read, dir)).result).toBe('met');
  });
  await fc.assert(property, { seed: 1, numRuns: 2, endOnFailure: true });
});
