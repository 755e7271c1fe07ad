import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { readPlugins } from '../../../src/plugins/source.ts';
import { describeStudyFault, studyNotes, sweepTable } from '../../../src/study/replications/describe.ts';
import { runPoints } from '../../../src/study/replications/run-study.ts';
import { EXACT, readText, scenarioOf } from '../../results/support.ts';
import { scratchDir } from '../../support/cli.ts';

const runStudy = (scenario, options) => runPoints([{ set: [], scenario }], options);
const document = { duration: '8s', settle: '2s', seed: 7, linkAsymmetry: { uniform: ['-80ns', '80ns'] } };
const scenario = scenarioOf(document);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test('a study pools the samples that each seed gives alone, with any number of workers', async () => {
  const runs = [];
  for (const seed of [7, 8, 9, 10, 11]) {
    const samples = [];
    await simulate(scenarioOf({ ...document, seed }), { onSample: (sample) => samples.push(sample) });
    runs.push(samples.filter(({ node, timeNs }) => node === 2 && timeNs >= 2e9));
  }
  const tesNs = runs.map((run) => run.map(({ teNs }) => teNs));
  const all = tesNs.flat();
  const maximaNs = tesNs.map((run) => Math.max(...run.map(Math.abs)));
  const dtesNs = tesNs.flatMap((run) => run.map((ns) => ns - mean(run)));
  const near = (ns) => expect.closeTo(ns, 2);

  const study = await runStudy(scenario, { replications: 5, workers: 1 });
  expect(study.hops[1]).toMatchObject({
    replications: 5,
    samples: all.length,
    meanNs: near(mean(all)),
    sdNs: near(Math.hypot(...all.map((ns) => ns - mean(all))) / Math.sqrt(all.length - 1)),
    dteSdNs: near(Math.hypot(...dtesNs) / Math.sqrt(all.length - 5)),
    dteMaxAbsNs: near(Math.max(...dtesNs.map(Math.abs))),
    cteMaxAbsNs: near(Math.max(...tesNs.map((run) => Math.abs(mean(run))))),
    minNs: near(Math.min(...all)),
    maxAbsNs: near(Math.max(...maximaNs)),
    worstSeed: 7 + maximaNs.indexOf(Math.max(...maximaNs)),
    meanMaxAbsNs: near(mean(maximaNs)),
    meanFilteredMaxAbsNs: near(mean(runs.map((run) => Math.max(...run.map((s) => Math.abs(s.filteredTeNs)))))),
    quantile: { lowNs: null, highNs: null },
  });
  expect(studyNotes(study)[0]).toMatch(/Too few replications .* needs 104/);
  expect(JSON.stringify(await runStudy(scenario, { replications: 5, workers: 3 }))).toBe(JSON.stringify(study));
});

test('an interrupted study resumes, redoes a damaged replication, and ends with the same bytes', async () => {
  const [whole, out] = [scratchDir(), scratchDir()];
  const options = { replications: 12, workers: 1 };
  await runStudy(scenario, { ...options, out: whole });
  const interrupt = new AbortController();
  const stopAtFour = ({ finished }) => finished === 4 && interrupt.abort();
  const part = await runStudy(scenario, { ...options, out, signal: interrupt.signal, onProgress: stopAtFour });
  expect(part).toMatchObject({ interrupted: true, replications: 4, plannedReplications: 12 });

  const [folder] = readdirSync(join(out, 'replications'));
  writeFileSync(join(out, 'replications', folder, 'seed-9.json'), '{"hops": [');
  let progress;
  await runStudy(scenario, { ...options, out, onProgress: (now) => (progress = now) });
  expect(progress).toEqual({ total: 12, finished: 12, resumed: 3 });
  for (const name of ['summary.json', 'samples.csv']) expect(readText(out, name)).toBe(readText(whole, name));
});

test("a changed scenario never takes another's replications", async () => {
  const out = scratchDir();
  const first = await runStudy(scenario, { replications: 2, workers: 1, out });
  const second = await runStudy(scenarioOf({ ...document, timestampError: '0ns' }), { replications: 2, out });
  expect(second.hops[0].dteSdNs).toBeLessThan(first.hops[0].dteSdNs);
  expect(JSON.parse(readText(out, 'previous-1', 'summary.json')).hops).toEqual(first.hops);
});

test('nodes that are in sync with the wrong time count as never locked', async () => {
  const study = await runStudy(scenarioOf({ duration: '8s', linkDelay: '5us', linkAsymmetry: '2us' }), {
    replications: 2,
  });
  expect(study.nodes.map(({ neverLocked }) => neverLocked)).toEqual([0, 2, 2]);
});

test('a study counts the replications beyond its limit, and names one that was split', async () => {
  const results = [];
  for (let seed = 7; seed < 13; seed++)
    results.push((await simulate(scenarioOf({ ...document, seed, limit: '70ns' }))).limit.result);
  const { beyondLimit } = await runStudy(scenarioOf({ ...document, limit: '70ns' }), { replications: 6, workers: 1 });
  expect(new Set(results).size).toBe(2);
  expect(beyondLimit).toMatchObject({ runs: 6, beyond: results.filter((result) => result !== 'met').length });

  const split = { ...document, roles: 'elected', limit: '1ms', faults: [{ at: '3s', type: 'cut', link: [0, 1] }] };
  const { limit } = await runStudy(scenarioOf(split), { replications: 2, workers: 1 });
  expect(limit).toMatchObject({ result: 'missed', splits: [{ nodes: [0, 1], seed: 7 }] });
});

test('a fault just before the end is undecided for the nodes that kept their lock in every replication', async () => {
  const faults = [{ at: '7.6s', type: 'phase-step', node: 2, step: '50us' }];
  const study = await runStudy(scenarioOf({ ...document, faults }), { replications: 2, workers: 1 });
  expect(study.faults[0]).toMatchObject({ recoveryS: null, notRecovered: [1, 2], unconfirmed: [1] });
  expect(describeStudyFault(study.faults[0])).toContain('Not always recovered: node 2. Undecided: node 1 watched');
});

test('a sweep over servos shows their clock errors', async () => {
  const points = [{ kpKo: 0.7, kiKo: 0.3 }, 'auto'].map((gains, i) => ({
    set: [`${i}`],
    scenario: scenarioOf({ duration: '15s', settle: '10s', servo: { gains } }),
  }));
  const [header, ...rows] = sweepTable((await runPoints(points, { replications: 1, workers: 1 })).points);
  const [slowNs, autoNs] = rows.map((row) => Number.parseFloat(row[header.indexOf('clock error')]));
  expect(slowNs).toBeGreaterThan(5 * autoNs);
});

test('a shard leaves the summary of the whole study alone', async () => {
  const out = scratchDir();
  await runStudy(scenario, { replications: 2, workers: 1, out });
  const whole = readText(out, 'summary.json');
  await runStudy(scenario, { replications: 2, out, shard: { index: 1, count: 2 } });
  expect(readText(out, 'summary.json')).toBe(whole);
});

test('a changed plug-in reuses no replication', async () => {
  const out = scratchDir();
  const filtered = scenarioOf({ ...EXACT, duration: '3s', settle: '2s', linkDelayFilter: { type: 'mine' } });
  const meanWith = async (biasNs) => {
    const path = join(out, 'mine.mjs');
    writeFileSync(
      path,
      `export const linkDelayFilters = { mine: () => ({ update: (ns) => ns + ${biasNs}, reset() {} }) };`,
    );
    const study = await runStudy(filtered, { replications: 1, out, plugins: readPlugins([path]) });
    expect(study.plugins).toEqual([{ name: 'mine.mjs', sha256: expect.stringMatching(/^[\da-f]{64}$/) }]);
    return study.hops[0].meanNs;
  };
  expect([await meanWith(10), await meanWith(20)]).toEqual([expect.closeTo(10, 1), expect.closeTo(20, 1)]);
  await expect(runStudy(filtered, { replications: 1, out })).rejects.toThrow(/--plugin/);
});
