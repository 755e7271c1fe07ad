// No reader could detect these, so the damage here leaves them out:
// - a number that becomes another number, as when a digit changes, or a separator or the end of the line falls inside it;
// - a program's state that becomes another state, such as s2 that becomes s0.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { damaged, excessAndDamage, FILE_KINDS, falselyClaimed, fileWith, verdictOn } from './support-files.ts';
import { damageResult, RESULT_KINDS, readersOf, resultDamage, writeResult } from './support-results.ts';

// Each kind gives the damage to draw, the result after it, and the misses that a verdict of met still speaks for.

/** A file's claim is its extent, so damage may shrink it until it leaves the miss out. */
const brokenFile = async (kind) => ({
  damage: excessAndDamage,
  numRuns: 40,
  mustSee: ['met', 'unknown'],
  async judgeAfter({ excess, damages }) {
    const file = fileWith(kind, excess);
    const verdict = await verdictOn(damaged(file, damages), file);
    return { result: verdict.result, hidden: falselyClaimed(file, verdict) };
  },
});

/** The claim of results comes from their scenario, so no damage shrinks it. */
async function brokenResult(kind) {
  const [dir, ways] = [scratchDir(), []];
  for (const [index, flags] of RESULT_KINDS[kind].slice(1).entries()) {
    const whole = join(dir, `${index}`);
    await writeResult(kind, flags, whole);
    for (const read of readersOf(kind)) {
      expect(await read(whole)).toBe('missed');
      ways.push({ whole, read });
    }
  }
  return {
    damage: fc.tuple(fc.nat(ways.length - 1), resultDamage),
    numRuns: ways.length * Number(process.env.PTPEMU_DAMAGES ?? 60),
    mustSee: ['missed', 'refused'],
    async judgeAfter([way, damage]) {
      const [{ whole, read }, copy] = [ways[way], join(dir, 'copy')];
      rmSync(copy, { recursive: true, force: true });
      cpSync(whole, copy, { recursive: true });
      damageResult(copy, damage);
      const result = await read(copy);
      return { result, hidden: result === 'met' ? [kind] : [] };
    },
  };
}

async function healthyFile(kind) {
  const file = fileWith(kind);
  const all = file.records.map((_, i) => i);
  expect(await verdictOn(damaged(file, []), file)).toEqual({ result: 'met', claimed: all });
  const fewLost = fc.uniqueArray(fc.nat(all.length - 1), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fewLost, async (lost) => {
    const damages = lost.map((start) => ({ type: 'delete', where: { start, count: 1 } }));
    expect((await verdictOn(damaged(file, damages), file)).result).toBe('met');
    expect((await verdictOn(damaged(fileWith(kind, { start: lost[0], count: 1 }), []), file)).result).toBe('missed');
  });
  await fc.assert(property, { seed: 21, numRuns: 5 });
}

async function healthyResult(kind) {
  const property = fc.asyncProperty(fc.nat(1e6), async (seed) => {
    const dir = scratchDir();
    await writeResult(kind, ['--seed', `${seed}`], dir);
    for (const read of readersOf(kind)) expect(await read(dir)).toBe('met');
  });
  await fc.assert(property, { seed: 21, numRuns: 2, endOnFailure: true });
}

const KINDS = [
  ...Object.keys(FILE_KINDS).map((kind) => ({ kind, broken: brokenFile, healthy: healthyFile })),
  ...Object.keys(RESULT_KINDS).map((kind) => ({ kind, broken: brokenResult, healthy: healthyResult })),
].map((each, index) => ({ ...each, seed: 21 + index }));

test.each(KINDS)(
  'damage to $kind never turns missed into met, unless the printed claim shrinks with it',
  async (each) => {
    const { damage, numRuns, mustSee, judgeAfter } = await each.broken(each.kind);
    const seen = new Set();
    const property = fc.asyncProperty(damage, async (drawn) => {
      const { result, hidden } = await judgeAfter(drawn);
      seen.add(result);
      expect(hidden).toEqual([]);
    });
    await fc.assert(property, { seed: each.seed, numRuns, endOnFailure: true });
    // The damage did change some verdicts, so the claim was really put to the test.
    expect([...seen]).toEqual(expect.arrayContaining(mustSee));
  },
);

test.each(KINDS)('$kind is met when it is healthy', ({ kind, healthy }) => healthy(kind));
