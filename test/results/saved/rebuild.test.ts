import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evidenceOf, networkOf, recordedOf } from '../../../src/results/limits/evidence.ts';
import { describeVerdict, verdictOf } from '../../../src/results/limits/verdict.ts';
import { needsRebuilding, rebuildSummary } from '../../../src/results/saved/rebuild.ts';
import { mergeShards } from '../../../src/study/replications/merge.ts';
import { fixtureDir, readJson } from '../support.ts';

// These files were written by a version that called each of their limits met. Never make them again.

const judged = (summary, limits = { te: 1000 }) =>
  verdictOf(evidenceOf(recordedOf(summary), networkOf(summary.scenario)), limits);

test.each([
  ['holdover', { judged: [{ during: 'holdover' }] }],
  ['split', { splits: [{ nodes: [0, 2] }] }],
])("an earlier version's run with a %s is judged afresh from its samples", async (name, reason) => {
  const summary = readJson(fixtureDir, name, 'summary.json');
  expect(summary.limit.result).toBe('met');
  expect(describeVerdict(judged(summary))).toMatch(/cannot be judged: .* earlier ptpemu/);
  expect(needsRebuilding(summary)).toBe(true);
  const rebuilt = await rebuildSummary(join(fixtureDir, name, 'samples.csv'), summary);
  expect(rebuilt).toMatchObject({ hops: summary.hops, nodes: summary.nodes, faults: summary.faults });
  expect(judged(rebuilt)).toMatchObject({ result: 'missed', ...reason });
});

test('it kept no steps, so a limit on them is not met', async () => {
  const rebuilt = await rebuildSummary(
    join(fixtureDir, 'run', 'samples.csv'),
    readJson(fixtureDir, 'run', 'summary.json'),
  );
  expect(judged(rebuilt).result).toBe('met');
  expect(judged(rebuilt, { jump: 1000 }).result).toBe('unknown');
});

test('merging its study does not repeat its verdict', () => {
  expect(readJson(fixtureDir, 'holdover-study', 'summary.json').limit.result).toBe('met');
  expect(mergeShards([join(fixtureDir, 'holdover-study')], undefined).limit.result).toBe('unknown');
});
