// The results of nodes that daemons run, from made-up samples.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeInput } from '../../src/analyze/analyze.ts';
import { rulingsOf } from '../../src/analyze/rulings.ts';
import { describeVerdict } from '../../src/results/limits/verdict.ts';
import { ticksKeepStep } from '../../src/results/statistics/ticks.ts';
import { describeDivergence, hopTable, notableHops, runNotes } from '../../src/results/text/describe.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadInputs } from '../../src/views/report/inputs.ts';
import { gradeOf } from '../../src/views/report/section.ts';
import { scratchDir } from '../support/cli.ts';
import { feed, HOLDOVER, recorderFor, scenarioOf } from './support.ts';

const ALL = { stack: 'ptp4l' };
const MIDDLE = { hops: 3, nodes: { 2: { stack: 'ptp4l' } } };
const EVERY_LIMIT = { te: '1us', filtered: '1us', clock: '1us', jump: '1us', apart: '1us' };

function summaryOf(document, valuesAt?, out?) {
  const { network, recorder } = recorderFor({ duration: '10s', oscillator: 'ideal', ...document }, { out });
  feed(recorder, network, 0, 10, valuesAt);
  return recorder.finish(10e9, false);
}

const resultsOf = ({ limit }) => Object.fromEntries(limit.judged.map(({ measure, result }) => [measure, result]));
/** +1 and -1 in turn. */
const swing = (timeS) => ((timeS * 8) % 2 === 0 ? 1 : -1);
const at = (node, timeS, changes) => (each, nowS) => (each === node && nowS === timeS ? changes : {});

test.each([ALL, MIDDLE])('clock, jump and apart are judged for stacks, and TE is unknown: %j', (document) => {
  const summary = summaryOf({ ...document, limits: EVERY_LIMIT });
  expect(resultsOf(summary)).toEqual({ te: 'unknown', filtered: 'unknown', clock: 'met', jump: 'met', apart: 'met' });
  expect(summary.limit.nodesWithoutTe).toEqual([]);
  expect(describeVerdict(summary.limit)).toMatch(/no TE is known at nodes? (1-)?2, where a daemon runs.*clock=/);
  expect(runNotes(summary).join()).not.toMatch(/outside|No TE|understates/);
  const broken = summaryOf({ ...document, limits: EVERY_LIMIT }, at(2, 5, { clockErrorNs: -1001, stepNs: 1001 }));
  expect(resultsOf(broken)).toMatchObject({ te: 'unknown', clock: 'missed', jump: 'missed', apart: 'missed' });
});

test.each([5, 5000])("a stack's clock error of %d ns in holdover does not stand in for TE", (clockErrorNs) => {
  const { limit } = summaryOf({ ...ALL, limit: '1us' }, (_, timeS) => (timeS > 5 ? { ...HOLDOVER, clockErrorNs } : {}));
  expect(limit).toMatchObject({ result: 'unknown', maxAbsNs: null, firstHopOver: null });
});

test('an excess of TE at one of our nodes is a miss, and a stack as grandmaster leaves TE known', () => {
  expect(summaryOf({ ...MIDDLE, limit: '1us' }, at(3, 5, { teNs: 1500 })).limit).toMatchObject({
    result: 'missed',
    node: 3,
  });
  expect(summaryOf({ nodes: { 0: ALL }, limit: '1us' }).limit.result).toBe('met');
});

test('a stack that never got a Sync cannot meet a limit on its clock', () => {
  const { network, recorder } = recorderFor({ ...ALL, duration: '10s', limits: { clock: '1us' } });
  feed(recorder, { nodes: network.nodes.slice(0, 2) }, 0, 10);
  const stack = { portStates: ['LISTENING'], grandmaster: '060000fffe000002' };
  recorder.stateChange({ node: 2, timeNs: 0, state: 'out-of-sync', stack });
  const summary = recorder.finish(10e9, false);
  expect(summary.limit).toMatchObject({ result: 'unknown', nodesWithoutTe: [2] });
  expect(summary.nodes[2].stack).toEqual({ type: 'ptp4l', ...stack });
  expect(runNotes(summary).join()).toMatch(/Node 2 ended out of sync. Its ptp4l gave its ports as LISTENING/);
});

test("the summary has a stack's true mean and deviation beside the daemon's own view, and says when they differ", () => {
  const summary = summaryOf(MIDDLE, (_, timeS) =>
    timeS <= 1
      ? { clockErrorNs: 1e6, inSync: false }
      : { clockErrorNs: -37 + 4 * swing(timeS), offsetNs: 1 + 2 * swing(timeS), linkDelayNs: 480 },
  );
  const [ours, stack] = summary.hops;
  expect(stack).toMatchObject({ stack: 'ptp4l', clockErrorMeanNs: -37, offsetMeanNs: 1, pathDelayMeanNs: 480 });
  expect(stack.clockErrorSdNs).toBeCloseTo(4, 1);
  expect(JSON.stringify([ours, summary.nodes[1]])).not.toMatch(/stack|MeanNs|SdNs/);
  const [titles, , row] = hopTable(summary.hops);
  expect(Object.fromEntries(titles.map((title, i) => [title, row[i]]))).toMatchObject({
    stack: 'ptp4l',
    cTE: '-',
    'clock mean': '-37.0 ns',
    'max|offset|': '3.0 ns',
  });
  expect(runNotes(summary).join()).toMatch(/node 2 was 37\.2 ns off \(rms\), but ptp4l logged at most 3\.0 ns/);
});

test('the table of a long chain keeps its one stack', () => {
  const { hops } = summaryOf({ hops: 30, nodes: { 7: ALL } });
  expect(notableHops(hops).map(({ hop }) => hop)).toEqual([1, 5, 7, 10, 15, 20, 25, 30]);
});

test('a chain of stacks diverges if its clock error multiplies, and not if it adds up', () => {
  const chain = (sdNs) =>
    summaryOf({ ...ALL, hops: 30 }, (node, timeS) => ({ clockErrorNs: sdNs(node) * swing(timeS) }));
  // 2 × 1.3^24 is the first beyond 1000.
  const { divergence } = chain((hop) => 2 * 1.3 ** hop);
  expect(describeDivergence(divergence)).toMatch(/^The clock error diverges at hop 24 /);
  expect(chain((hop) => 500 * hop).divergence).toBeNull();
});

test('ticks do not keep step with the messages of a daemon', () => {
  const steady = { oscillator: 'ideal', residence: '1ms', syncInterval: '125ms' };
  const keepStep = (document) => ticksKeepStep(compile(scenarioOf({ ...steady, ...document })));
  const transparent = { ...ALL, nodes: { 1: { relay: 'transparent' } } };
  expect([keepStep({}), keepStep({ nodes: { 2: ALL } }), keepStep(transparent)]).toEqual([true, true, false]);
});

test.each([
  // Our nodes take four Pdelay intervals or three Announce intervals, and three daemons two Announce intervals each.
  [{}, 8, 1],
  [ALL, 8, 0],
  [ALL, 12, 1],
])('with %j, a second grandmaster for %d s makes %d splits', (document, forS, splits) => {
  const { recorder } = recorderFor({ ...document, roles: 'elected', announceInterval: '1s', duration: '30s' });
  recorder.stateChange({ node: 0, timeNs: 0, state: 'grandmaster' });
  recorder.stateChange({ node: 2, timeNs: 5e9, state: 'grandmaster' });
  recorder.stateChange({ node: 2, timeNs: (5 + forS) * 1e9, state: 'out-of-sync' });
  expect(recorder.finish(30e9, false).splits).toHaveLength(splits);
});

function saved(document, valuesAt?) {
  const out = scratchDir();
  summaryOf(document, valuesAt, out);
  return out;
}
const sectionOf = async (out, options = {}) => (await loadInputs([out], options))[0].sections[0];
const verdictsOf = async (out, options) => rulingsOf(await analyzeInput(out, options)).map(({ result }) => result);

test.each([ALL, MIDDLE])('with no limit, a report judges and plots the clocks: %j', async (document) => {
  const noise = (_, timeS) => ({ clockErrorNs: 10 * swing(timeS) });
  const { judgements, plots } = await sectionOf(saved(document, noise));
  expect(gradeOf(...judgements)).toBe('met');
  const mtie = plots.find(({ title }) => title === 'MTIE of clock error');
  expect(mtie.series.find(({ label }) => label === 'node 2 (ptp4l)').points[0]).toEqual([0.125, 20]);
  const broken = await sectionOf(saved(document, at(2, 5, { clockErrorNs: 1001 })));
  expect(gradeOf(...broken.judgements)).toBe('missed');
});

test('analyze takes the clock error of a run with stacks, and judges a span from its rows', async () => {
  const out = saved(MIDDLE, at(2, 3, { clockErrorNs: 2000 }));
  const { series } = await analyzeInput(out);
  expect(series.map(({ name, statistics }) => [name, statistics.samples > 70])).toEqual(
    [1, 2, 3].map((node) => [`node ${node} clock error`, true]),
  );
  expect(await verdictsOf(out, { limits: { clock: 1000 } })).toEqual(['met', 'missed', 'met', 'missed']);
  expect(await verdictsOf(out, { limits: { clock: 1000 }, fromS: 4 })).toEqual(['met', 'met', 'met', 'met']);
  expect((await verdictsOf(out, { limits: { te: 1000 }, fromS: 4 })).at(-1)).toBe('unknown');
  const masks = [{ name: 'mask', limits: [{ measure: 'maxAbs', ns: 1000 }] }];
  expect(await verdictsOf(out, { masks })).toEqual(['met', 'missed', 'met']);
  expect(await verdictsOf(out, { masks, measure: 'te' })).toEqual(['unknown', 'unknown']);
});

test("a killed run is rebuilt from its stacks' rows, but not from one that lacks its clock error", async () => {
  const out = scratchDir();
  const { network, recorder } = recorderFor({ ...ALL, duration: '10s' }, { out });
  const atStart = readFileSync(join(out, 'summary.json'));
  feed(recorder, network, 0, 10, at(2, 5, { clockErrorNs: 1234 }));
  recorder.finish(10e9, false);
  writeFileSync(join(out, 'summary.json'), atStart);
  const { headlines, tables } = await sectionOf(out);
  expect(headlines).toEqual(['max|clock error| 1234.0 ns at hop 2']);
  expect(tables[0].table[2].at(-1)).toBe('500.0 ns');
  const path = join(out, 'samples.csv');
  writeFileSync(path, readFileSync(path, 'utf8').replace('1234.000', ''));
  expect((await sectionOf(out)).warnings.join()).toMatch(/lacks one of its errors/);
});
