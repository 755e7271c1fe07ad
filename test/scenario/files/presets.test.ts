import { expect, test } from 'vitest';
import { presetNames } from '../../../src/scenario/files/presets.ts';
import { scenarioToYaml } from '../../../src/scenario/files/to-yaml.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { constant, networkOf, saved } from '../support.ts';

test.each(presetNames())('%s can be shortened, and loads again from its printed form', (name) => {
  const scenario = loadScenario(name, { ...(name !== 'plant' && { hops: 2 }), duration: '3s' });
  expect(scenario).toMatchObject({ name, description: expect.any(String), settle: '1.5s' });
  expect(loadScenario(saved({ 'printed.yaml': scenarioToYaml(scenario) }))).toStrictEqual(scenario);
});

test('the defaults are the tables of McCall 2023', () => {
  const { nodes, durationNs } = networkOf(undefined);
  expect([nodes.length, durationNs]).toEqual([101, undefined]);
  expect(nodes[0]).toMatchObject({
    syncIntervalNs: { kind: 'uniform', min: 119e6, max: 131e6 },
    pdelayIntervalNs: { kind: 'uniform', min: 112.5e6, max: 162.5e6 },
    residenceNs: { kind: 'normal', mean: 5e6, sd: 1.8e6, min: 1e6, max: 15e6 },
    turnaroundNs: { kind: 'uniform', min: 9e6, max: 13e6 },
    timestampGranularityNs: 8,
    timestampErrorNs: { kind: 'uniform', min: -6, max: 6 },
    oscillator: [{ minC: -20, maxC: 85, rampNs: 125e9, holdNs: 30e9, curve: [0.00012, -0.01005, -0.0305, 5.73845] }],
  });
});

test.each([
  [1, 'pdelay-nrr', 1, 1, 125, 31.25],
  [2, 'pdelay-nrr', 4, 4, 125, 31.25],
  [3, 'pdelay-nrr', 10, 10, 125, 31.25],
  [4, 'successive-syncs', 1, 10, 31.25, 1000],
  [5, 'successive-syncs', 4, 10, 31.25, 1000],
  [6, 'successive-syncs', 10, 10, 31.25, 1000],
])("case %d is its row of Garner's table", (number, method, ...timesMs) => {
  const node = networkOf(`garner2020-case${number}`).nodes.at(-1);
  expect([node.hop, node.protocol.rateRatio.method]).toEqual([99, method]);
  expect([node.residenceNs, node.turnaroundNs, node.syncIntervalNs, node.pdelayIntervalNs]).toEqual(
    timesMs.map((ms) => constant(ms * 1e6)),
  );
});

const relays = Array.from({ length: 49 }, (_, i) => i + 1);

test.each([
  ['first', [1], constant(3)],
  ['two', [1, 2], constant(3)],
  ['all', relays, constant(3)],
  ['master', [0], constant(3)],
  ['random', relays, { kind: 'uniform', min: -3, max: 3 }],
])('scheiterer2008-%s heats the nodes that the paper does', (name, ids, rateKPerS) => {
  const heated = networkOf(`scheiterer2008-${name}`).nodes.filter(({ oscillator }) => oscillator.length > 0);
  expect(heated.map(({ id }) => id)).toEqual(ids);
  expect(heated[0].oscillator).toEqual([{ type: 'heating', atNs: 20e9, forNs: 20e9, rateKPerS, ppmPerK: 1 }]);
});
