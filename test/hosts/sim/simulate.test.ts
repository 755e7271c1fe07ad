import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { readJson, readRows, scenarioOf } from '../../results/support.ts';
import { scratchDir } from '../../support/cli.ts';

test('a run that fails within a slice ends at its last row, and blames no node for the silence after it', async () => {
  const out = scratchDir();
  const faults = [{ at: '15s', for: '5s', type: 'cut', link: [0, 1] }];
  const scenario = scenarioOf({ syncInterval: '1s', pdelayInterval: '1s', oscillator: [], duration: '200s', faults });
  const onSample = ({ timeNs }) => {
    if (timeNs > 66e9) throw new Error('no room');
  };
  await expect(simulate(scenario, { out, onSample })).rejects.toThrow('no room');
  const summary = readJson(out, 'summary.json');
  expect(summary.durationS).toBe(Number(readRows(out).at(-1).time_s));
  expect(summary.faults[0].notRecovered).toEqual([]);
});
