import { expect, test } from 'vitest';
import { runNotes } from '../../src/results/text/describe.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { parseFault } from '../../src/scenario/compile/faults.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { HOLDOVER, recorderFor, sampleAt } from './support.ts';

function summaryOf(samples, document = {}, options = {}) {
  const { recorder } = recorderFor(document, options);
  recorder.stateChange({ node: 0, timeNs: 0, state: 'grandmaster' });
  for (const sample of samples) recorder.sample(sample);
  return recorder.finish(10e9, false);
}

test('cTE and dTE are apart, and the settling time is left out', () => {
  const samples = [5000, 102, 104, 104, 104, 105, 105, 107, 109].map((teNs, i) => sampleAt(1, i, { teNs }));
  const [hop] = summaryOf(samples, { settle: '1s' }).hops;
  // The squares about the mean of 105 sum to 32, and sqrt(32 / 7) is 2.138.
  expect(hop).toMatchObject({ samples: 8, meanNs: 105, sdNs: 2.138, maxAbsNs: 109, minNs: 102, dteMaxAbsNs: 4 });
});

test('holdover counts for the clock error, but not for TE', () => {
  const samples = [
    sampleAt(1, 1, { teNs: -7, filteredTeNs: 3 }),
    sampleAt(1, 2, { ...HOLDOVER, clockErrorNs: -9000, filteredTeNs: 8000 }),
  ];
  expect(summaryOf(samples).hops).toMatchObject([
    { samples: 1, holdoverSamples: 1, maxAbsNs: 7, sdNs: null, filteredMaxAbsNs: 3, clockErrorMaxAbsNs: 9000 },
  ]);
});

test('a node whose path changes has an entry for each hop', () => {
  const samples = [sampleAt(1, 1, { teNs: 1 }), sampleAt(1, 2, { hop: 5, teNs: 50 }), sampleAt(1, 3, { teNs: 3 })];
  expect(summaryOf([...samples, sampleAt(2, 1)]).hops).toMatchObject([
    { hop: 1, node: 1, samples: 2, meanNs: 2 },
    { hop: 2, node: 2 },
    { hop: 5, node: 1, meanNs: 50 },
  ]);
});

test('with no sample after the settling time, values are null and a limit is not met', () => {
  const summary = summaryOf([sampleAt(1, 1)], { settle: '20s', limit: '1us' });
  expect(summary.hops).toMatchObject([{ samples: 0, meanNs: null, maxAbsNs: null, dteMaxAbsNs: null }]);
  expect(summary.limit.result).toBe('unknown');
  expect(runNotes(summary)[0]).toMatch(/No Sync arrived after the settling time of 20 s/);
});

test('with an outside grandmaster there is an offset and a lock, but no TE', () => {
  const unknown = { grandmaster: Number.NaN, teNs: Number.NaN, filteredTeNs: Number.NaN, clockErrorNs: Number.NaN };
  const samples = [1, 2, 3, 4, 5, 6, 7].map((s) => sampleAt(1, s, { ...unknown, offsetNs: -s, inSync: s > 1 }));
  const summary = summaryOf(samples);
  expect(summary.hops).toMatchObject([{ samples: 7, maxAbsNs: null, clockErrorMaxAbsNs: null, offsetMaxAbsNs: 7 }]);
  expect(summary.nodes[1].lockS).toBe(2);
  expect(runNotes(summary)[0]).toMatch(/outside the emulation/);
});

test.each([
  [[10, -1000], 'met'],
  [[10, -1000.01], 'missed'],
  [[10], 'unknown'],
  [[2000], 'missed'],
])('TE of %j at the two nodes against a limit of 1 µs: %s', (tesNs, result) => {
  const samples = tesNs.map((teNs, i) => sampleAt(i + 1, 1, { teNs }));
  expect(summaryOf(samples, { limit: '1us', duration: '1.1s' }).limit.result).toBe(result);
});

test('an infinite TE is a divergence, and is not written', () => {
  const summary = summaryOf([sampleAt(2, 1, { teNs: 4 }), sampleAt(2, 2, { teNs: Infinity })]);
  expect(summary.divergence).toEqual({ hop: 2, node: 2, sdNs: null });
  expect(summary.hops[0].meanNs).toBe(4);
});

test("the summary's scenario has the faults that were added, and the time that the run reached", () => {
  const { recorder, network } = recorderFor({ start: '30d', faults: [{ at: '1s', type: 'stop', node: 2 }] });
  const added = parseFault({ type: 'cut', link: [0, 1], for: '2s' }, network, network.startNs + 3_000_000_001);
  recorder.addFault(added);
  const { scenario } = recorder.finish(network.startNs + 7_123_456_789, true);
  const replay = compile(loadScenario(JSON.parse(JSON.stringify(scenario))));
  expect(replay.faults).toEqual([...network.faults, added]);
  expect(replay.durationNs).toBe(7_123_456_789);
});
