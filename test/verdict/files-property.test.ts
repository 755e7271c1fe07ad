// No reader could detect these, so the damage here leaves them out:
// - a number that becomes another number, as when a digit changes, or a separator or the end of the line falls inside it;
// - a program's state that becomes another state, such as s2 that becomes s0.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged, excessAndDamage, FILE_KINDS, falselyClaimed, fileWith, verdictOn } from './support-files.ts';

const KINDS = Object.keys(FILE_KINDS);

test.each(KINDS)('damage to %s never turns missed into met, unless the printed claim shrinks with it', async (kind) => {
  const results = new Set();
  const property = fc.asyncProperty(excessAndDamage, async ({ excess, damages }) => {
    const file = fileWith(kind, excess);
    const verdict = await verdictOn(damaged(file, damages), file);
    results.add(verdict.result);
    expect(falselyClaimed(file, verdict)).toEqual([]);
  });
  await fc.assert(property, { seed: 21 + KINDS.indexOf(kind), numRuns: 40 });
  // The damage does hide the excess at times, so the claim was really put to the test.
  expect([...results]).toEqual(expect.arrayContaining(['met', 'unknown']));
});

test.each(KINDS)(
  '%s is met as a whole, also with a few samples lost, and missed with one beyond the limit',
  async (kind) => {
    const file = fileWith(kind);
    const all = file.records.map((_, i) => i);
    expect(await verdictOn(damaged(file, []), file)).toEqual({ result: 'met', claimed: all });
    const property = fc.asyncProperty(
      fc.uniqueArray(fc.nat(all.length - 1), { minLength: 1, maxLength: 4 }),
      async (lost) => {
        const damages = lost.map((start) => ({ type: 'delete', where: { start, count: 1 } }));
        expect((await verdictOn(damaged(file, damages), file)).result).toBe('met');
        expect((await verdictOn(damaged(fileWith(kind, { start: lost[0], count: 1 }), []), file)).result).toBe(
          'missed',
        );
      },
    );
    await fc.assert(property, { seed: 21, numRuns: 5 });
  },
);
