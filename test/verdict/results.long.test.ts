import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { describeVerdict } from '../../src/results/verdict.ts';
import { loadScenario } from '../../src/scenario/load.ts';
import { runPoints } from '../../src/study/run-study.ts';
import { loadInputs } from '../../src/views/report/inputs.ts';
import { readJson, recorderFor } from '../results/support.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';

const caseOf = (name) => join(import.meta.dirname, 'cases', name);
const released = (name) => join(import.meta.dirname, '../results/fixtures/f5b37f8', name);
const run = (document, options) =>
  simulate(loadScenario({ hops: 2, duration: '20s', limit: '1us', ...document }), options);
const report = (...args) => ptpemu(['report', '--out', join(scratchDir(), 'report.html'), ...args]);
const says = (exitCode, pattern) => ({ exitCode, stdout: expect.stringMatching(pattern) });

describe('a run that ends early', () => {
  async function aborted(out) {
    const controller = new AbortController();
    const onSample = ({ timeNs }) => timeNs > 20e9 && controller.abort();
    return simulate(loadScenario(caseOf('late-cut.yaml')), { out, onSample, signal: controller.signal });
  }

  test('is unknown, in the library, the report and analyze', async () => {
    const out = scratchDir();
    const { limit } = await aborted(out);
    expect(limit.result).toBe('unknown');
    const words =
      /cannot be judged: the run stopped after .* of the 3030 s planned\. Let it run .* from 10 s to 3030 s/;
    expect(describeVerdict(limit)).toMatch(words);
    expect(await report(out, '--limit', '1us')).toMatchObject(says(1, words));
    expect(await ptpemu(['analyze', out, '--limit', '1us'])).toMatchObject(says(1, words));
    expect(await report(out, '--limit', '1us', '--to', '19s')).toMatchObject(says(0, /met: .* from 10 s to 19 s/));
  });

  test.each([
    ['3030s', 1, /cannot be judged: the run stopped/],
    [undefined, 0, /met: .* from 10 s to \d/],
  ])('by a kill, with a duration of %s, gives the status %i', async (duration, exitCode, words) => {
    const out = scratchDir();
    const summary = await aborted(out);
    const opening = { ...summary, durationS: 0, hops: [], scenario: { ...summary.scenario, duration } };
    writeFileSync(join(out, 'summary.json'), JSON.stringify(opening));
    expect(await report(out, '--limit', '1us')).toMatchObject(says(exitCode, words));
    expect(await ptpemu(['analyze', out, '--limit', '1us'])).toMatchObject(says(exitCode, words));
  });

  test('still misses a limit that it has passed', async () => {
    expect(await report(released('interrupted'), '--limit', '1ns')).toMatchObject(says(1, /missed/));
  });

  test('is unknown in the files of the last release too', async () => {
    expect(readJson(released('interrupted'), 'summary.json').limit.result).toBe('met');
    expect(await report(released('interrupted'), '--limit', '1us')).toMatchObject(
      says(1, /cannot be judged: the run stopped/),
    );
  });
});

describe('a study', () => {
  const STUDY = [
    'simulate',
    '--hops',
    '2',
    '--duration',
    '12s',
    '--limit',
    '1us',
    '--replications',
    '8',
    '--workers',
    '1',
  ];

  test('that is stopped is unknown, and so is a report on it', async () => {
    const [out, controller] = [scratchDir(), new AbortController()];
    const scenario = loadScenario({ hops: 2, duration: '12s', limit: '1us' });
    const onProgress = ({ finished }) => finished === 2 && controller.abort();
    const options = { replications: 50, workers: 1, out, signal: controller.signal, onProgress };
    expect((await runPoints([{ set: [], scenario }], options)).limit.result).toBe('unknown');
    expect(await report(out, '--limit', '1us')).toMatchObject(says(1, /only \d+ of the 50 planned replications/));
  });

  test("in shards: a shard's command judges its part and says so, and a report on it is unknown", async () => {
    const out = scratchDir();
    const own = await ptpemu([...STUDY, '--shard', '1/4', '--out', out]);
    expect(own).toMatchObject(says(0, /met: .* in 2 replications, which are only shard 1 of 4/));
    expect(await report(out, '--limit', '1us')).toMatchObject(says(1, /only 2 of the 8 .* merge all its shards/));
  });

  test('is counted in a report against the limit that is judged', async () => {
    const out = scratchDir();
    const sweep = [...STUDY, '--sweep', 'hops=1,2'].filter((_, i) => i !== 1 && i !== 2);
    await ptpemu([...sweep, '--out', out]);
    const { points } = JSON.parse((await ptpemu([...sweep, '--limit', '19ns', '--json'])).stdout);
    const counts = points.map(({ beyondLimit }) => beyondLimit.beyond);
    expect(counts.some((count) => count > 0 && count < 8)).toBe(true);
    const cells = async () => {
      const [{ tables }] = await loadInputs([out], { limits: { te: 19 } });
      return tables[0].table.slice(1).map((row) => row.slice(-2).join(' '));
    };
    expect(await cells()).toEqual(
      points.map(({ limit }, i) => expect.stringMatching(`^${counts[i]} .* ${limit.result}$`)),
    );
    rmSync(join(out, 'replications'), { recursive: true });
    expect((await cells()).at(-1)).toMatch(/ (-|ns) missed$|^(-|[\d.]+ ns) missed$/);
  });
});

describe('a sampled method', () => {
  test.each([
    [['--runs', '1', '--limit', '150ns'], 1, /cannot be judged: 1 run .* About --runs 1000 would probably settle it/],
    [['--runs', '100', '--limit', '600ns'], 1, /cannot be judged: .* About --runs 1000 would probably settle it/],
    [['--runs', '1000', '--limit', '700ns'], 0, /met: .* 1000 single Syncs/],
    [['--runs', '1000', '--limit', '450ns'], 1, /cannot be judged: .* would probably show a miss/],
    [['--runs', '1000', '--limit', '150ns'], 1, /missed/],
  ])('montecarlo %j gives the status %i', async (flags, exitCode, words) => {
    expect(await ptpemu(['montecarlo', ...flags])).toMatchObject(says(exitCode, words));
  });

  test.each([
    ['2', '12ns', 1, /cannot be judged: 2 runs cannot bound/],
    ['200', '12ns', 1, /missed/],
    ['200', '60ns', 0, /met/],
  ])('a budget of %s runs against %s gives the status %i', async (runs, limit, exitCode, words) => {
    const flags = ['--hops', '1', '--runs', runs, '--limit', limit, '--duration', '12s', '--seed', '2'];
    expect(await ptpemu(['budget', ...flags])).toMatchObject(says(exitCode, words));
  });
});

describe('the difference between clocks', () => {
  const apart = (...set) => simulate(loadScenario(caseOf('apart.yaml'), { set }));

  test('is missed by clocks that are each within the limit, and is named where it has none', async () => {
    const { limit } = await apart('limits.apart=1us');
    expect(limit).toMatchObject({
      result: 'missed',
      measure: 'apart',
      maxAbsNs: expect.closeTo(1391, 0),
      node: 2,
      behind: 1,
    });
    const bare = (await apart('limit=1us', 'limits.clock=1us')).limit;
    expect(describeVerdict(bare)).toMatch(/met.*met.*Not judged, but beyond 1us: the largest difference .* 1390\.9 ns/);
  });

  test.each([
    ['[0,1]', 'met'],
    ['[2,0,1]', 'missed'],
    ['null', 'missed'],
  ])('of the comparedNodes %s is %s', async (nodes, result) => {
    expect((await apart('limits.apart=1us', `comparedNodes=${nodes}`)).limit.result).toBe(result);
  });

  test('is unknown while one of the clocks has never been set', async () => {
    const faults = [{ at: '0s', type: 'cut', link: [1, 2], for: '15s' }];
    const limits = { limit: null, limits: { apart: '1ms' }, faults };
    expect((await run(limits)).limit.result).toBe('unknown');
    expect((await run({ ...limits, comparedNodes: [0, 1] })).limit.result).toBe('met');
  });
});

test('steps after the settling time count, though the node never came in sync', async () => {
  const { limit } = await simulate(loadScenario(caseOf('excused-steps.json'), { set: ['limits.jump=20us'] }));
  expect(limit).toMatchObject({ result: 'missed', maxAbsNs: expect.closeTo(347_000, -3) });
});

test('a miss says when the servos are too slow for the settling time, and the time that it names is enough', async () => {
  const slow = (...set) => simulate(loadScenario(caseOf('slow-servos.yaml'), { set: ['limit=1100ns', ...set] }));
  const { limit } = await slow();
  expect(describeVerdict(limit)).toMatch(/missed.* servos are too slow for the settling time/);
  const { neededS } = limit.slowServos;
  expect((await slow(`settle=${neededS}s`, `duration=${neededS + 20}s`)).limit.result).toBe('met');
});

test.each([
  ['40s', 0, /met: .* from 40 s to 50 s/],
  ['30s', 1, /missed/],
])('report and analyze agree from %s, after a cut from 25 s to 35 s', async (from, exitCode, words) => {
  const out = scratchDir();
  await run({ duration: '50s', faults: [{ at: '25s', for: '10s', type: 'cut', link: [0, 1] }] }, { out });
  const flags = [out, '--from', from, '--limit', '1us'];
  expect(await report(...flags)).toMatchObject(says(exitCode, words));
  expect(await ptpemu(['analyze', ...flags])).toMatchObject(says(exitCode, words));
});

test.each([
  ['19.8s', 'unknown'],
  ['19.4s', 'missed'],
])('a cut and a frequency step at %s of 20 s are %s', async (at, result) => {
  const faults = [
    { at, type: 'cut', link: [0, 1] },
    { at, type: 'frequency-step', node: 1, step: '50ppm' },
  ];
  expect((await run({ hops: 1, faults })).limit.result).toBe(result);
});

test('a third domain is judged under hot standby', async () => {
  const domains = [0, 1, 2].map((number) => ({ number, grandmaster: number }));
  const standby = { hops: 3, hotStandby: true, domains, duration: '25s' };
  expect((await run(standby)).limit.result).toBe('met');
  const faults = [
    { at: '12s', type: 'loss', link: [2, 3], domain: 2 },
    { at: '13s', type: 'frequency-step', node: 2, step: '500ppb' },
  ];
  expect((await run({ ...standby, faults })).limit).toMatchObject({ result: 'missed', node: 3 });
});

test('no limit is judged while --set misses nodes of a run', async () => {
  const out = scratchDir();
  await run({ nodes: { 2: { servo: { stepThreshold: '1ms' } } } }, { out });
  const { exitCode, stderr } = await ptpemu(['simulate', out, '--set', 'servo.tick=40ns']);
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/does not reach nodes\.2.*no limit is judged/s)]);
  const flags = ['--set', 'servo.tick=40ns', '--set', 'nodes.2.servo.tick=null'];
  expect((await ptpemu(['simulate', out, ...flags])).exitCode).toBe(0);
});

describe('--junit', () => {
  const SHORT = ['--hops', '1', '--duration', '15s'];
  async function junitOf(args) {
    const path = join(scratchDir(), 'new', 'junit.xml');
    const { exitCode } = await ptpemu([...args, '--junit', path]);
    const { document } = new JSDOM(readFileSync(path, 'utf8'), { contentType: 'text/xml' }).window;
    const cases = [...document.querySelectorAll('testcase')];
    return [exitCode, ...cases.map((each) => `${each.getAttribute('name')} ${each.firstElementChild.tagName}`)];
  }

  test.each([
    [
      ['simulate', ...SHORT, '--limit', '1us', '--limit', 'clock=1ns'],
      [1, 'Limit of 1us system-out', 'Limit of 1ns on clock error failure'],
    ],
    [
      ['simulate', ...SHORT, '--limit', '1us', '--sweep', 'name=a<b&c,d'],
      [0, 'name=a<b&c: Limit of 1us system-out', 'name=d: Limit of 1us system-out'],
    ],
    [
      ['simulate', ...SHORT],
      [0, 'verdict skipped'],
    ],
    [
      ['simulate', '--limit', '1xs'],
      [2, 'verdict error'],
    ],
    [
      ['simulate', 'no-such-preset', '--limit', '1us'],
      [2, 'verdict error'],
    ],
    [
      ['montecarlo', '--runs', '1', '--limit', '1us'],
      [1, 'Limit of 1us error'],
    ],
    [
      ['budget', ...SHORT, '--runs', '100', '--limit', '1us'],
      [0, 'Limit of 1us system-out'],
    ],
    [
      ['report', released('run'), '--limit', '1ns', '--out', '-'],
      [1, 'run: Limit of 1ns failure'],
    ],
  ])('%j', async (args, expected) => {
    expect(await junitOf(args)).toEqual(expected);
  });

  test('replaces no file of another kind', async () => {
    const path = join(scratchDir(), 'scenario.yaml');
    writeFileSync(path, 'hops: 1\n');
    expect((await ptpemu(['simulate', '--junit', path])).exitCode).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe('hops: 1\n');
  });
});

describe('two grandmasters for a short time', () => {
  const elected = { hops: 3, roles: 'elected', duration: '30s' };
  const lost = { at: '15s', for: '2500ms', type: 'loss', link: [1, 2] };

  test.each([
    ['across a link that loses all', { faults: [lost] }, 'missed'],
    ['on a ring whose other way is intact', { hops: 5, topology: 'ring', faults: [lost] }, 'met'],
    [
      'after a stop, with a little loss everywhere',
      {
        faults: [
          { at: '0s', type: 'loss', probability: '1%' },
          { at: '15s', type: 'stop', node: 0 },
        ],
      },
      'met',
    ],
  ])('%s are %s', async (_, changes, result) => {
    expect((await run({ ...elected, limit: '1ms', ...changes })).limit.result).toBe(result);
  });
});

test('the opening summary of a live run gains its live faults', () => {
  const out = scratchDir();
  const { recorder } = recorderFor({}, { out });
  recorder.addFault({ type: 'cut', link: [1, 2], atNs: 5e9 });
  expect(readJson(out, 'summary.json')).toMatchObject({
    durationS: 0,
    scenario: { faults: [{ type: 'cut', at: '5s' }] },
  });
});

const stepOf = (node, step = '50us', at = '15s') => ({ at, type: 'phase-step', node, step });

test.each([
  [
    'of a node that stops before its next Sync',
    { faults: [stepOf(2), { at: '15.001s', type: 'stop', node: 2 }] },
    50e3,
  ],
  ['that another undoes before the next Sync', { faults: [stepOf(2), stepOf(2, '-50us', '15.001s')] }, 50e3],
  ['of the grandmaster', { faults: [stepOf(0)] }, 50e3],
  ['of a stopped node', { faults: [{ at: '12s', type: 'stop', node: 2 }, stepOf(2)] }, 0],
  [
    'that first sets a clock which was grandmaster',
    { hops: 1, roles: 'elected', faults: [{ at: '0s', for: '14s', type: 'stop', node: 0 }] },
    expect.toSatisfy((ns) => ns > 1e6),
  ],
])('a step %s is judged rightly', async (_, changes, maxAbsNs) => {
  const { limit } = await run({ limit: null, limits: { jump: '100ns' }, ...changes });
  expect(limit).toMatchObject({ maxAbsNs, result: maxAbsNs === 0 ? 'met' : 'missed' });
});

test("analyze keeps a run's own limits, says which clocks were compared, and takes no other run's samples", async () => {
  const [out, other] = [scratchDir(), scratchDir()];
  await run({ limits: { clock: '1us' }, comparedNodes: [0, 1], faults: [stepOf(2)] }, { out });
  const words = /clock error missed.*on nodes 1-2 from.*between clocks met.*on nodes 0-1 from/s;
  expect(await ptpemu(['analyze', out, '--nodes', '1,2', '--limit', 'apart=1us'])).toMatchObject(says(1, words));
  await run({}, { out: other });
  cpSync(join(other, 'samples.csv'), join(out, 'samples.csv'));
  expect(await report(out, '--from', '10s', '--limit', '1us')).toMatchObject(says(1, /cannot be judged: samples.csv/));
});

test.each([
  [['linkDelay=3ms', 'pdelayInterval=15ms']],
  [['nodes.3.oscillator={type: constant, offset: 3000ppm}']],
  [['oscillator=tcxo', 'residence={uniform: [1ms, 900ms]}']],
])('Monte Carlo runs meet no limit for a chain that gets no steady Syncs: %j', async (set) => {
  const flags = ['--hops', '3', '--runs', '200', '--limit', '1ms', ...set.flatMap((each) => ['--set', each])];
  expect(await ptpemu(['montecarlo', ...flags])).toMatchObject(says(1, /cannot be judged: in a short simulation/));
});

test.each([
  [['timestampGranularity=1us', 'oscillator=ideal', 'syncInterval=125ms', 'pdelayInterval=125ms', 'turnaround=10ms']],
  [['rateRatio.method=none', 'residence=10ms']],
])('one simulation is one draw for a budget of %j', async (set) => {
  const flags = ['--hops', '2', '--duration', '15s', '--replications', '1', ...set.flatMap((each) => ['--set', each])];
  expect(await ptpemu(['budget', ...flags, '--limit', '10us'])).toMatchObject(says(1, /is one draw of/));
});

test('a search says when its edge is only where the verdict becomes unknown', async () => {
  const flags = ['--hops', '1', '--duration', '14s', '--set', 'faults=[{type: cut, link: [0,1], at: 11s}]'];
  const searched = await ptpemu(['simulate', ...flags, '--limit', '1ms', '--find', 'faults.0.at=11s..13.9s']);
  expect(searched).toMatchObject(says(0, /The edge may lie further, as 13.\ds cannot be judged/));
});

test('a report refuses a limit that none of its inputs has a measure for', async () => {
  const path = join(scratchDir(), 'te.csv');
  writeFileSync(path, 'time_s,te_ns\n0,1\n1,2\n2,1\n');
  expect((await report(path, '--limit', '1us')).exitCode).toBe(0);
  expect((await report(path, '--limit', '1us', '--limit', 'jump=1ns')).exitCode).toBe(2);
});

test.each([
  ['5ms', 'missed'],
  ['0ms', 'met'],
])('a backup grandmaster that sets its clock to a source %s off has %s a limit on steps', async (offset, result) => {
  const set = ['nodes.0.timeSource={}', `nodes.last.timeSource.offset=${offset}`, 'limits.jump=5us'];
  const scenario = loadScenario('grandmaster-failover', { hops: 1, duration: '35s', set });
  const { limit } = await simulate(scenario);
  expect(limit).toMatchObject({ result, node: 1, ...(result === 'missed' && { maxAbsNs: expect.closeTo(5e6, -4) }) });
  expect((await runPoints([{ set: [], scenario }], { replications: 2, workers: 1 })).limit.result).toBe(result);
});

test('a verdict says when the run ends before a fault', async () => {
  const { limit } = await run({ faults: [{ at: '20s', type: 'stop', node: 0 }] });
  expect(limit.covers).toBe("nodes 0-2 from 10 s to 20 s, before 1 of the scenario's faults");
});

test("a report's mask judges the nodes that it does not plot, and its limit judges the offset that is asked for", async () => {
  const out = scratchDir();
  await run({ nodes: { 2: { linkDelay: '5us', linkAsymmetry: '2us' } }, faults: [stepOf(0)] }, { out });
  expect(await report(out, '--mask', 'g8271.1-max-te', '--nodes', '1')).toMatchObject(says(1, /node 2 TE.*missed/));
  expect(await report(out, '--limit', '5us', '--measure', 'offset')).toMatchObject(says(1, /offset.*missed/));
});
