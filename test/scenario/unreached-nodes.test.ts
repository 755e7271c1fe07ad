import { expect, test } from 'vitest';
import { loadScenario } from '../../src/scenario/load.ts';
import { saved } from './support.ts';

function load(source, set = []) {
  const warnings = [];
  const scenario = loadScenario(source, { set }, undefined, (text) => warnings.push(text));
  return { scenario, warnings };
}

const queues = {
  queue: { type: 'traffic', load: '0%' },
  nodes: { '1-2': { queue: { frameSizes: [594] } }, 2: { queue: { rate: '100Mbit/s' } } },
};

test.each([
  ['queue.load=60%', queues],
  ['nodes.1-2.queue.load=60%', queues],
  ['servo.stepThreshold=1ms', { nodes: { 1: { servo: { oscillator: 'tcxo' } } } }],
  ['oscillator.min=0C', { nodes: { 1: { oscillator: { max: '60C' } } } }],
  ['residence.normal.mean=4ms', { nodes: { 1: { residence: { normal: { sd: '1ms' } } } } }],
  ['rateRatio.window=8', { rateRatio: { method: 'successive-syncs' }, nodes: { 1: { rateRatio: { median: 3 } } } }],
])('%s on a resolved scenario names the flags that give what it does on the original', (change, keys) => {
  const original = { hops: 3, ...keys };
  const wanted = load(original, [change]);
  expect(wanted.warnings).toEqual([]);
  const resolved = loadScenario(original);
  expect(load(resolved)).toEqual({ scenario: resolved, warnings: [] });
  const { warnings } = load(resolved, [change]);
  expect(warnings).toHaveLength(1);
  const flags = [...warnings[0].matchAll(/--set (\S+)/g)].map(([, setting]) => setting);
  expect(load(resolved, [change, ...flags])).toEqual(wanted);
});

test('to take away a copied type clears the settings beside it, and the warning says so', () => {
  const original = { hops: 3, nodes: { 1: { servo: { stepThreshold: '1ms' } } } };
  const [resolved, change] = [loadScenario(original), 'servo.type=kalman'];
  expect(load(resolved, [change]).warnings).toEqual([expect.stringMatching(/nodes\.1\.servo\.type=null, .* again$/)]);
  const flags = ['nodes.1.servo.type=null', 'nodes.1.servo.stepThreshold=1ms'];
  expect(load(resolved, [change, ...flags])).toEqual(load(original, [change]));
});

test('a file that extends a run is warned too', () => {
  const summary = JSON.stringify({ formatVersion: 1, scenario: loadScenario({ hops: 3, ...queues }) });
  const path = saved({ 'more.yaml': 'extends: run\nqueue: { load: 60% }', 'run/summary.json': summary });
  expect(load(path).warnings).toEqual([expect.stringMatching(/queue\.load does not reach nodes\.1-2, nodes\.2,/)]);
});

test('a value that differs from the inherited one was meant, and another spelling is no change', () => {
  const own = (stepThreshold) => ({ servo: { stepThreshold: '0.5ms' }, nodes: { 1: { servo: { stepThreshold } } } });
  expect(load(own('2ms'), ['servo.stepThreshold=1ms']).warnings).toEqual([]);
  expect(load(own('0.5ms')).warnings).toEqual([]);
});
