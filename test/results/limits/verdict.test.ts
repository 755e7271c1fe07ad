import { describe, expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { limitsOf, withLimits } from '../../../src/results/limits/limits.ts';
import { describeVerdict } from '../../../src/results/limits/verdict.ts';
import { describeFaultOutcome, runNotes } from '../../../src/results/text/describe.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { recorderFor, sampleAt } from '../support.ts';

const run = (document) => simulate(loadScenario({ extends: 'iec60802', duration: '60s', limit: '1us', ...document }));
const cut = (at, link, more = {}) => ({ at, type: 'cut', link, ...more });

describe('a verdict', () => {
  test('takes the clock error for TE while a node has no Syncs', async () => {
    const { limit, hops } = await run({ hops: 6, faults: [cut('20s', [0, 1], { for: '30s' })] });
    expect(Math.max(...hops.map((hop) => hop.maxAbsNs))).toBeLessThan(100);
    expect(limit).toMatchObject({ result: 'missed', firstHopOver: 1, judged: [{ during: 'holdover' }] });
    expect(limit.maxAbsNs).toBeGreaterThan(230e3);
  });

  test('does not wait for a long receipt timeout before it reads a clock that has no Syncs', async () => {
    const faults = [cut('20s', [0, 1]), { at: '20s', type: 'frequency-step', node: 1, step: '2ppm' }];
    const exact = { hops: 1, duration: '30s', oscillator: 'ideal', timestampError: '0ns', timestampGranularity: '0ns' };
    const { limit, nodes } = await run({ ...exact, syncReceiptTimeout: 200, faults });
    expect(nodes[1].finalState).toBe('in-sync');
    expect(limit).toMatchObject({ result: 'missed', judged: [{ during: 'holdover' }] });
    // 2 ppm for 10 s, read at most one Sync interval before the end.
    expect(limit.maxAbsNs).toBeGreaterThan(2e3 * (10 - 0.125));
    expect(limit.maxAbsNs).toBeLessThan(2e3 * 10);
  });

  test('does not let a long receipt timeout excuse a node that has had no Sync yet', async () => {
    const faults = [cut('0s', [0, 1], { for: '15s' })];
    const { limit } = await run({ hops: 1, duration: '25s', syncReceiptTimeout: 200, faults });
    expect(limit).toMatchObject({ result: 'unknown', unmeasured: [{ fromS: 0, nodes: [1] }] });
  });

  test('takes Syncs that only bunch up for no holdover', async () => {
    const bunching = { syncInterval: '10ms', residence: { uniform: ['1ms', '40ms'] }, syncReceiptTimeout: 50 };
    const { hops } = await run({ hops: 8, duration: '12s', ...bunching });
    expect(hops.map((hop) => hop.holdoverSamples)).toEqual(Array(8).fill(0));
  });

  test.each([
    ['which the servo then slews away', []],
    ['in holdover', [cut('15s', [0, 1])]],
  ])('counts a fault that steps a clock as a jump, %s', async (_, others) => {
    const faults = [{ at: '20s', type: 'phase-step', node: 1, step: '-50us' }, ...others];
    const summary = await run({ hops: 1, duration: '30s', limit: null, limits: { jump: '100ns' }, faults });
    expect(summary.limit).toMatchObject({ result: 'missed', measure: 'jump', maxAbsNs: 50e3, node: 1 });
    expect(summary.faults[0].worstStepNs).toBe(50e3);
  });

  test('is met by a node that is in holdover all the time, if its clock stays within the limit', async () => {
    const { limit } = await run({ hops: 1, duration: '15s', oscillator: 'ideal', faults: [cut('9s', [0, 1])] });
    expect(limit).toMatchObject({ result: 'met', nodesWithoutTe: [] });
  });

  test.each([
    ['to the end', [cut('20s', [2, 3])], 30],
    ['for a while', [cut('20s', [2, 3], { for: '5s' })], 25],
    ['for less time than an election may take', [cut('20s', [2, 3], { for: '1500ms' })], 21.5],
    ['by a node that stops', [{ at: '20s', type: 'stop', node: 2 }], 30],
    // Node 4 is grandmaster for a moment too, before it hears of node 3.
    ['by lost messages', [{ at: '20s', for: '6s', type: 'loss', link: [2, 3] }], 26, [0, 3, 4]],
  ])('is missed by a network that is split %s', async (_, faults, endS, nodes = [0, 3]) => {
    const { limit } = await run({ hops: 6, duration: '30s', roles: 'elected', limit: '1ms', faults });
    expect(limit).toMatchObject({ result: 'missed', splits: [{ nodes }] });
    expect(Math.abs(limit.splits[0].toS - endS)).toBeLessThan(1.5);
    expect(describeVerdict(limit)).toMatch(/split between grandmasters 0, 3(-4)? from 20\.\d+ s/);
  });

  test('takes no election for a split, and says in the same line what it did not judge', async () => {
    const { limit } = await simulate(loadScenario('grandmaster-failover', { set: ['faults.0.for=10s', 'limit=1us'] }));
    expect(limit.splits).toEqual([]);
    expect(describeVerdict(limit)).toMatch(
      /^Limit of 1us met: max\|TE\| .* beyond 1us: the largest clock error is 1\d\d\.\d\d µs.*clock step is 1\d\d/,
    );
  });

  test('judges each measure that has a limit, and names it', async () => {
    const slow = { hops: 5, duration: '20s', servo: { gains: { kpKo: 0.7, kiKo: 0.3 } } };
    const bare = (await run(slow)).limit;
    expect(bare).toMatchObject({
      result: 'met',
      measure: 'te',
      notJudged: [{ measure: 'clock' }, { measure: 'apart' }],
    });
    const { limit } = await run({ ...slow, limits: { clock: '1us', jump: '1ns' } });
    expect(limit).toMatchObject({ result: 'missed', measure: 'clock', notJudged: [{ measure: 'apart' }] });
    expect(limit.judged.map(({ result }) => result)).toEqual(['met', 'missed', 'met']);
    expect(describeVerdict(limit)).toMatch(/Limit of 1us on clock error missed.*Limit of 1ns on clock steps met/);
  });

  test('finds the step that a fault forces, and not the first setting of a clock that restarts', async () => {
    const base = { hops: 1, duration: '25s', limit: null, limits: { jump: '1us' } };
    const stepped = await run({ ...base, faults: [{ at: '15s', type: 'phase-step', node: 0, step: '300us' }] });
    expect(stepped.limit.result).toBe('missed');
    expect(Math.abs(stepped.faults[0].worstStepNs - 300e3)).toBeLessThan(200);
    const restarted = await run({ ...base, faults: [{ at: '15s', for: '2s', type: 'stop', node: 1 }] });
    expect(restarted.limit).toMatchObject({
      result: 'met',
      maxAbsNs: 0,
      notJudged: [{ measure: 'clock', during: 'start-up' }],
    });
    expect(restarted.hops[0].clockErrorMaxAbsNs).toBeLessThan(5000);
  });

  test('cannot be met by nodes that ran without the time for part of the run', async () => {
    const { limit } = await run({ hops: 3, duration: '25s', faults: [cut('0s', [1, 2], { for: '20s' })] });
    expect(limit).toMatchObject({ result: 'unknown', unmeasured: [{ fromS: 0, nodes: [2, 3] }] });
    expect(describeVerdict(limit)).toMatch(/cannot be judged: .* nodes 2-3 from 0 s to 2\d/);
  });

  test('cannot be met by a node whose process has died', () => {
    const { recorder } = recorderFor({ hops: 1, limit: '1us' });
    recorder.stateChange({ node: 0, timeNs: 0, state: 'grandmaster' });
    for (let s = 0.5; s < 5; s += 0.125) recorder.sample(sampleAt(1, s));
    expect(recorder.finish(5e9, false).limit.result).toBe('met');
    expect(recorder.finish(9e9, false).limit.result).toBe('unknown');
  });

  test("says when the run is shorter than its oscillators' cycle", async () => {
    const short = await run({ hops: 1 });
    expect(describeVerdict(short.limit)).toMatch(/50 s judged are too short to cover the oscillators' cycle of 310 s/);
    expect((await run({ hops: 1, duration: '320s' })).limit.shortOfCycle).toBeNull();
    // A drift of 3 ppm/s at an amplitude of 50 ppm is 0.06 rad/s.
    const sinusoid = await run({ hops: 1, duration: '11s', oscillator: { type: 'sinusoid' } });
    expect(sinusoid.limit.shortOfCycle.cycleS).toBeCloseTo((2 * Math.PI) / 0.06, 6);
  });
});

test("a flag replaces the scenario's limit on its own measure, and both keys for TE hold", () => {
  const scenario = loadScenario({ limit: '3us', limits: { te: '2us', clock: '5us' } });
  expect(limitsOf(scenario)).toEqual({ te: 2000, clock: 5000 });
  expect(limitsOf(withLimits(scenario, { te: 9000, jump: 10 }))).toEqual({ te: 9000, clock: 5000, jump: 10 });
});

describe('a fault', () => {
  test.each([
    [cut('20s', [2, 3], { for: '30s' }), { at: '22s', type: 'restore', link: [3, 2] }],
    [
      { at: '20s', type: 'stop', node: 3 },
      { at: '22s', type: 'start', node: 3 },
    ],
  ])('ends when another ends it (%#)', async (...faults) => {
    const [fault] = (await run({ hops: 5, duration: '30s', faults })).faults;
    expect(fault).toMatchObject({ endS: 22, during: { unreachable: [3, 4, 5] }, unreachable: [] });
    expect(describeFaultOutcome(fault)).toMatch(
      /^While it lasted: nodes 3-5 unreachable.* After its end: recovered in/,
    );
  });

  test('counts the errors of a node that never comes in sync', async () => {
    const faults = [{ at: '15s', type: 'asymmetry', link: [0, 1], asymmetry: '300ns' }];
    const [fault] = (
      await run({
        hops: 1,
        duration: '20s',
        syncThreshold: '1ns',
        timestampError: { uniform: ['-1us', '1us'] },
        faults,
      })
    ).faults;
    expect(fault).toMatchObject({ notRecovered: [1], worstTeNode: 1, worstClockErrorNode: 1 });
  });

  test('that strikes only the second domain counts, in its recovery and in the verdict', async () => {
    const domains = [{ grandmaster: 0 }, { number: 20, grandmaster: 2 }];
    const faults = [
      { at: '12s', for: '8s', type: 'loss', domain: 20, link: [1, 2] },
      { at: '13s', type: 'frequency-step', node: 1, step: '1ppm' },
    ];
    const summary = await run({ hops: 2, duration: '25s', oscillator: 'ideal', domains, faults });
    expect(summary.faults[0]).toMatchObject({ during: { notRecovered: [0, 1], grandmasters: [0] }, notRecovered: [] });
    expect(summary.limit).toMatchObject({ result: 'missed', node: 1, splits: [] });
    expect(runNotes(summary)).toContain('Differences between clocks are those of the first domain only.');
  });

  test('is not charged with start-up', async () => {
    const [fault] = (await run({ hops: 5, duration: '15s', faults: [{ at: '0s', type: 'loss', probability: '1%' }] }))
      .faults;
    expect(fault.worstClockErrorNs).toBeLessThan(2000);
    expect(fault.clockDifference.ns).toBeLessThan(2000);
  });
});

describe('the notes', () => {
  const still = { hops: 4, duration: '12s', residence: '10ms', timestampError: '0ns', oscillator: 'ideal' };

  test.each([
    [{}, true],
    [{ residence: '10.000004ms' }, false],
    [{ granularityModel: 'random' }, false],
    [{ oscillator: 'xo' }, false],
    [{ residence: '10.000004ms', syncInterval: '125ms' }, true],
  ])('say whether ticks keep step: %j', async (change, expected) => {
    const notes = runNotes(await run({ ...still, ...change }));
    expect(notes.some((note) => note.includes('ticks keep step'))).toBe(expected);
  });

  test('say which port was refused for its delay', async () => {
    const summary = await run({
      hops: 2,
      duration: '12s',
      meanLinkDelayThresh: '800ns',
      nodes: { 2: { linkDelay: '7600ns' } },
    });
    expect(summary.refusedPorts).toMatchObject([
      { node: 1, peer: 2 },
      { node: 2, peer: 1 },
    ]);
    expect(runNotes(summary)[0]).toMatch(/Node 1 refused .* 7[56]\d\d\.\d ns is beyond meanLinkDelayThresh/);
    expect(summary.limit.result).toBe('unknown');
  });
});
