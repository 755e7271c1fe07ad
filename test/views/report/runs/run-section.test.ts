import { expect, test } from 'vitest';
import { simulate } from '../../../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { loadInputs } from '../../../../src/views/report/inputs.ts';
import { gradeOf } from '../../../../src/views/report/section.ts';
import { scratchDir } from '../../../support/cli.ts';

async function sectionOf(document, options = {}) {
  const out = scratchDir();
  await simulate(loadScenario(document), { out });
  const [{ sections }] = await loadInputs([out], options);
  return sections[0];
}

test('a single lost Sync is a gap in MTIE, TDEV, Allan deviation and the line over time', async () => {
  const { tables, plots } = await sectionOf(
    {
      ...{ hops: 2, duration: '300s', syncInterval: '125ms', residence: '10ms', syncThreshold: '1ms' },
      ...{ timestampGranularity: '0ns', timestampError: '0ns', delayMechanism: 'none', rateRatio: { method: 'none' } },
      oscillator: 'ideal',
      nodes: { 1: { oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '3ppm/s' } } },
      faults: [{ at: '0s', type: 'loss', link: [1, 2], messages: ['Sync'], probability: '2%' }],
    },
    { nodes: [2] },
  );
  // TE moves by at most 3 ppm/s × 10 ms × 125 ms = 3.75 ns a Sync. The deviation is that of allantools' gradev.
  expect(tables.at(-1).table[1]).toEqual(['0.125 s', '3.75 ns', expect.stringMatching(/^8\.0[45]\d* ps/), '1.115e−10']);
  const { points } = plots.find(({ title }) => title === 'TE over time').series.at(-1);
  const spacingsS = points
    .slice(1)
    .flatMap(([s, ns], i) => (ns === null || points[i][1] === null ? [] : s - points[i][0]));
  expect(Math.max(...spacingsS)).toBeCloseTo(0.125, 3);
  expect(points.filter(([, ns]) => ns === null).length).toBeGreaterThan(20);
});

const CHAIN = { extends: 'iec60802', hops: 4, duration: '40s' };
const cut = (link) => [{ at: '20s', type: 'cut', link }];
const RINGING = { hops: 20, servo: { gains: { kpKo: 0.7, kiKo: 0.3 } } };

test.each([
  ['a sound chain', {}, 'met'],
  ['holdover', { faults: cut([0, 1]), limit: '1us' }, 'missed'],
  ['a split', { faults: cut([2, 3]), roles: 'elected', limit: '1us' }, 'missed'],
  ['a slow servo, with no limit given', RINGING, 'missed'],
  ['a slow servo, with a limit on TE alone', { ...RINGING, limit: '1us' }, 'qualified'],
])('%s', async (_, changes, grade) => {
  expect(gradeOf(...(await sectionOf({ ...CHAIN, ...changes })).judgements)).toBe(grade);
});

test('without hot standby, each domain has its own lines', async () => {
  const document = { ...CHAIN, duration: '15s', domains: [{ grandmaster: 0 }, { grandmaster: 4 }] };
  const { plots, warnings } = await sectionOf(document, { nodes: [1] });
  const labelsIn = (wanted) => plots.find(({ title }) => title === wanted).series.map(({ label }) => label);
  expect(labelsIn('TE against hop, in each domain')).toEqual(['domain 0', 'domain 1']);
  expect(labelsIn('TDEV of TE')).toEqual(['node 1 (domain 0)', 'node 1 (domain 1)']);
  expect(warnings).toEqual([]);
});
