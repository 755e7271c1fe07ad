import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { constant, networkOf, refusalOf } from '../support.ts';

const set = (source, ...settings) => loadScenario(source, { set: settings });

describe('parts mix', () => {
  test('one setting of a part keeps the others', () => {
    expect(set('garner2020-case4', 'rateRatio.median=1').rateRatio).toMatchObject({ window: 7, median: 1 });
    expect(set('iec60802', 'oscillator.max=60C').oscillator).toMatchObject({ min: '-20C', max: '60C' });
    expect(set('iec60802', 'residence.normal.sd=1ms').residence.normal).toMatchObject({ sd: '1ms', max: '15ms' });
  });

  test('another type, method, distribution or form of gains replaces the part', () => {
    expect(set('garner2020-case4', 'rateRatio.method=sync-nrr').rateRatio).toEqual({ method: 'sync-nrr' });
    expect(set('garner2020-case4', 'linkDelayFilter.type=running').linkDelayFilter.window).toBe(1000);
    expect(set('iec60802', 'residence.choice=[1ms, 4ms]').residence).toEqual({ choice: ['1ms', '4ms'] });
    const { endpointFilter } = networkOf('iec60802', 'endpointFilter.bandwidth=2.6Hz', 'endpointFilter.peaking=2.2dB')
      .nodes[1];
    // Garner's 11 and 65.
    expect(endpointFilter.kpKo).toBeCloseTo(11, 1);
    expect(endpointFilter.kiKo).toBeCloseTo(65, 0);
  });

  test('another type of servo steers the same oscillator', () => {
    const servo = { oscillator: { type: 'constant', offset: '3ppm' } };
    const scenario = set(
      { extends: 'iec60802', servo, nodes: { 2: { servo: { type: 'kalman' } } } },
      'servo.type=linreg',
    );
    for (const each of [scenario, scenario.nodes[2]]) expect(each.servo).toMatchObject(servo);
  });

  test.each([
    ['loaded-unaware', 'servo.type=ticks', ['servo.gains and servo.stepThreshold']],
    ['loaded-unaware', 'servo.type=kalman', ['servo.stepThreshold']],
    ['loaded-unaware', 'servo={type: kalman, stepThreshold: 2ms}', []],
    ['garner2020-case4', 'linkDelayFilter.type=running', ['linkDelayFilter.window']],
    ['iec60802', 'servo.type=kalman', []],
  ])('%s with %s notes the settings that the new type has lost', (preset, setting, lost) => {
    const notes = [];
    loadScenario(preset, { set: [setting] }, (note) => notes.push(note));
    expect(notes.map((note) => /inherit (.*)\. /.exec(note)[1])).toEqual(lost);
  });

  test('a new normal distribution is not clipped at the inherited bounds', () => {
    const { residence } = loadScenario({ residence: { normal: { mean: '10ms', sd: '3ms' } } });
    expect(residence.normal).toEqual({ mean: '10ms', sd: '3ms', min: '0ns', max: '28ms' });
  });

  test('a type set after its settings does not wipe them out', () => {
    expect(set('iec60802', 'servo.tick=4ns', 'servo.type=ticks').servo).toMatchObject({ type: 'ticks', tick: '4ns' });
    expect(set('iec60802', 'servo.tick=4ns', 'servo.type=ticks', 'servo.type=pi').servo.type).toBe('pi');
  });

  test('null takes away what was inherited', () => {
    expect(set('garner2020-case1', 'duration=null').duration).toBeUndefined();
    expect(set('garner2020-case1', 'timestampGranularity=null').timestampGranularity).toBe('8ns');
    expect(set('ring-cut', 'faults=null').faults).toEqual([]);
    expect(networkOf('coelho-pi', 'clockTarget=null').nodes[1].clockTarget).toBeUndefined();
    expect(networkOf('garner2020-case1').nodes[0].oscillator).toEqual([]);
    expect(networkOf('garner2020-case1', 'nodes.0.oscillator=null').nodes[0].oscillator[0].type).toBe('sinusoid');
  });

  test('--set changes, adds and removes the items of a list', () => {
    const added = 'faults.1={ at: 40s, type: stop, node: 3 }';
    expect(set('ring-cut', 'faults[0].at=5s', added).faults).toEqual([
      { at: '5s', type: 'cut', link: [0, 1] },
      { at: '40s', type: 'stop', node: 3 },
    ]);
    expect(set('ring-cut', added, 'faults.0=null').faults).toEqual([{ at: '40s', type: 'stop', node: 3 }]);
    expect(refusalOf(() => set('ring-cut', 'faults.5.at=1s'))).toMatch(/a position from 0 to 1, but got "5"/);
  });

  test('the given document is left as it was', () => {
    const document = { nodes: { 1: { servo: { tick: '4 ns' } } }, faults: [{ at: '1 s', type: 'loss' }] };
    const before = structuredClone(document);
    set(document, 'faults.0.at=2s', 'nodes.1.servo.tick=2ns');
    expect(document).toEqual(before);
  });
});

describe('per-node settings', () => {
  test('the narrowest selection wins, and inherits the rest of a part from the wider ones', () => {
    const { nodes } = networkOf({
      hops: 6,
      servo: { type: 'ticks' },
      nodes: {
        3: { servo: { tick: '2ns' }, name: '<b>press</b>' },
        '2-4': { servo: { stepThreshold: '1ms' }, residence: '2ms' },
        '1-last': { residence: '1ms' },
        last: { residence: '3ms' },
      },
    });
    expect(nodes.map(({ residenceNs }) => residenceNs.value)).toEqual([undefined, 1e6, 2e6, 2e6, 2e6, 1e6, 3e6]);
    expect(nodes[3].protocol.servo).toEqual({ type: 'ticks', tickNs: 2, stepThresholdNs: 1e6 });
    expect(nodes.map(({ name }) => name).slice(2, 5)).toEqual(['2', '<b>press</b>', '4']);
  });

  test('a range may run past a shortened chain', () => {
    const { nodes } = networkOf({ nodes: { '2-50': { residence: '2ms' } } }, 'hops=3');
    expect(nodes.map(({ residenceNs }) => residenceNs).slice(2)).toEqual([constant(2e6), constant(2e6)]);
  });

  test('one node can do without a ClockTarget', () => {
    const { nodes } = networkOf('coelho-pi', 'nodes.2.clockTarget=none');
    expect([nodes[1].clockTarget, nodes[2].clockTarget]).toEqual([{ maxJumpNs: Infinity }, undefined]);
  });

  test('nodes share what they have in common', () => {
    const { nodes } = networkOf({ hops: 2000, nodes: { 7: { residence: '1ms' } } });
    expect(nodes[2000].protocol).toBe(nodes[1].protocol);
    expect(nodes[7].oscillator).toBe(nodes[1].oscillator);
  });
});

test.each([
  ['iec60802', { duration: '60s' }, '10s'],
  ['iec60802', { duration: '4s' }, '2s'],
  ['garner2020-case1', { duration: '30s' }, '15s'],
  ['garner2020-case1', { set: ['duration=50s'] }, '25s'],
  ['iec60802', { set: ['settle=20s'], duration: '4s' }, '20s'],
  [{ duration: '4s', settle: '5s' }, {}, '5s'],
])('settle for %j with %j is %s', (source, overrides, settle) => {
  expect(loadScenario(source, overrides).settle).toBe(settle);
});

test("a node's own deviation gets its own default bounds, and keeps bounds that were given", () => {
  const normalOf = (bounds) => {
    const residence = { normal: { mean: '5ms', sd: '0.1ms', ...bounds } };
    const nodes = { 2: { residence: { normal: { sd: '0.5ms' } } } };
    return loadScenario({ hops: 3, residence, nodes }).nodes[2].residence.normal;
  };
  expect(normalOf({})).toMatchObject({ min: '2ms', max: '8ms' });
  expect(normalOf({ max: '5.6ms' })).toMatchObject({ min: '2ms', max: '5.6ms' });
});
