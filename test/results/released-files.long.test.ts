import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadMask } from '../../src/analyze/masks.ts';
import { readVersioned } from '../../src/results/files/read-versioned.ts';
import { findingsSchema } from '../../src/results/summary-schema.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { budgetSchema } from '../../src/study/budget/summary.ts';
import { monteCarloSchema, monteCarloSweepSchema } from '../../src/study/montecarlo/schema.ts';
import { planSchema } from '../../src/study/replications/plan.ts';
import { anySummarySchema } from '../../src/study/replications/summary.ts';
import { ptpemu } from '../support/cli.ts';
import { readJson } from './support.ts';

// Each folder holds files as the release of that commit wrote them, and format-1 those of 21994d4. Never make them again.
const root = join(import.meta.dirname, 'fixtures');
const files = readdirSync(root, { recursive: true }).toSorted();
const named = (pattern) => files.filter((file) => pattern.test(basename(file)));
const folders = named(/^summary\.json$/).map(dirname);

const SCHEMAS = { budget: budgetSchema, montecarlo: monteCarloSchema, 'montecarlo-sweep': monteCarloSweepSchema };

/** A verdict is judged afresh by the release that reads it. The `limit` of a scenario is text, and stays. */
const withoutVerdicts = (document) =>
  JSON.parse(JSON.stringify(document), (key, value) =>
    ['limit', 'verdict'].includes(key) && typeof value === 'object' ? undefined : value,
  );

const expectWhole = (read, file) => expect(read).toMatchObject(withoutVerdicts(readJson(root, file)));

test('the fixtures hold every kind of result', () => {
  const modes = new Set(folders.map((folder) => readJson(root, folder, 'summary.json').mode));
  expect(modes).toEqual(new Set(['run', 'simulate', 'study', 'sweep', ...Object.keys(SCHEMAS)]));
});

describe.each(folders)('%s', (folder) => {
  const file = join(folder, 'summary.json');
  const { mode, scenario } = readJson(root, file);

  test('its summary opens whole', () => {
    expectWhole(readVersioned(join(root, file), SCHEMAS[mode] ?? anySummarySchema), file);
  });

  test('report makes a page of it', async () => {
    const { stdout, stderr, exitCode } = await ptpemu(['report', join(root, folder), '--out', '-']);
    expect(exitCode, stderr).toBe(0);
    expect(stdout).toMatch(/^<!doctype html>.*<svg.*<\/html>\s*$/is);
  });

  if (scenario) test('its scenario loads', () => expect(loadScenario(join(root, file))).toMatchObject(scenario));
});

test.each(named(/^study\.json$/))('the plan %s opens whole', (file) => {
  expectWhole(readVersioned(join(root, file), planSchema), file);
});

test.each(named(/^seed-\d+\.json$/))('the replication %s opens whole', (file) => {
  expectWhole(findingsSchema.parse(readJson(root, file)), file);
});

test('a mask file opens whole', () => {
  const lowPass = { type: 'lowPass', hz: 0.1 };
  expect(loadMask(join(root, 'f5b37f8', 'mask.yaml'))).toMatchObject({
    name: 'G.8273.2 class A mask',
    source: expect.stringMatching(/^Calnex Solutions/),
    limits: [
      { measure: 'maxAbs', ns: 100, overS: 1000 },
      { measure: 'mean', ns: 50, overS: 1000 },
      { measure: 'mtie', filter: lowPass, ranges: [{ fromS: 0, toS: 1000, ns: 40 }] },
      { measure: 'tdev', filter: lowPass, ranges: [{ fromS: 0, toS: 1000, ns: 4 }] },
      { measure: 'peakToPeak', filter: { type: 'highPass', hz: 0.1 }, ns: 70, overS: 1000 },
    ],
  });
});
