import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { limitsOf } from '../../../src/results/limits/limits.ts';
import { verdictOf } from '../../../src/results/limits/verdict.ts';
import { savedRun } from '../../../src/results/saved/saved-run.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { scratchDir } from '../../support/cli.ts';
import { readRows } from '../support.ts';

// Faults start and end on a grid, so a node that has no time to give is silent for much longer than any other.
const [GRID_S, SILENT_S, DURATION_S] = [6, 4, 24];

const index = fc.nat(99);
const drawnFault = fc.record({
  type: fc.constantFrom('cut', 'cut', 'stop', 'stop', 'loss', 'asymmetry', 'phase-step', 'frequency-step'),
  place: index,
  at: fc.nat(3),
  lasts: fc.constantFrom(1, 2, Infinity),
});
const drawnNetwork = fc.record({
  parents: fc.array(index, { minLength: 2, maxLength: 5 }),
  shape: fc.constantFrom('configured', 'elected', 'loop'),
  seed: index,
  faults: fc.array(drawnFault, { maxLength: 3 }),
  measures: fc.subarray(['te', 'filtered', 'clock', 'jump'], { minLength: 1, maxLength: 2 }),
  limitNs: fc.constantFrom(60, 1000, 20_000, 1e6),
});

function documentOf({ parents, shape, seed, faults, measures, limitNs }) {
  const links = parents.map((parent, i) => [parent % (i + 1), i + 1]);
  const last = parents.length;
  if (shape === 'loop' && links.at(-1)[0] !== 0) links.push([0, last]);
  const effects = (link, node) => ({
    cut: { link },
    stop: { node },
    loss: { link, probability: 0.1, messages: ['Sync'] },
    asymmetry: { link, asymmetry: '400ns' },
    'phase-step': { node, step: '150us' },
    'frequency-step': { node, step: '5ppm' },
  });
  return {
    ...{ extends: 'iec60802', seed, duration: `${DURATION_S}s`, settle: '3s', topology: links },
    roles: shape === 'configured' ? 'configured' : 'elected',
    limits: Object.fromEntries(measures.map((measure) => [measure, `${limitNs}ns`])),
    faults: faults.map(({ type, place, at, lasts }) => ({
      type,
      at: `${at * GRID_S}s`,
      ...(lasts < Infinity && type !== 'phase-step' && { for: `${lasts * GRID_S}s` }),
      ...effects(links[place % links.length], place % (last + 1))[type],
    })),
  };
}

/** The verdict from nothing but the rows of samples.csv and the times at which nodes were stopped. */
function bruteForce(rows, drawn) {
  const nodes = Array.from({ length: drawn.parents.length + 1 }, (_, node) => node);
  const stops = drawn.faults.filter(({ type }) => type === 'stop');
  const stoppedWithin = (node, fromS, toS) =>
    stops.some(
      ({ place, at, lasts }) => place % nodes.length === node && at * GRID_S <= toS && (at + lasts) * GRID_S > fromS,
    );
  const rowsWithin = (node, fromS, toS) =>
    rows.filter((row) => +row.node === node && +row.time_s >= fromS && +row.time_s < toS);
  const cellOf = {
    te: (row) => (row.sequence_id === '' ? row.clock_error_ns : row.te_ns),
    filtered: (row) => row.filtered_te_ns,
    clock: (row) => row.clock_error_ns,
    jump: (row) => row.step_ns,
  };
  const settled = rows.filter((row) => row.settled === '1');
  // A grandmaster has no row in which its step could show.
  const isStepped = drawn.faults.some(
    ({ type, place, at }) =>
      type === 'phase-step' && at > 0 && !stoppedWithin(place % nodes.length, at * GRID_S, at * GRID_S),
  );
  const worstNs = drawn.measures.map((measure) =>
    Math.max(
      measure === 'jump' && isStepped ? 150e3 : -Infinity,
      ...settled.map((row) => Math.abs(cellOf[measure](row))),
    ),
  );

  let [split, unheard] = [false, settled.length === 0];
  for (let fromS = 0; fromS + SILENT_S <= DURATION_S; fromS += 0.5) {
    const toS = fromS + SILENT_S - 1e-6;
    const silent = nodes.filter(
      (node) => !stoppedWithin(node, fromS, toS) && rowsWithin(node, fromS, toS).length === 0,
    );
    if (drawn.shape === 'configured') unheard ||= silent.some((node) => node !== 0);
    else split ||= silent.length > 1;
  }
  const result = split || worstNs.some((ns) => ns > drawn.limitNs) ? 'missed' : unheard ? 'unknown' : 'met';
  return { result, split, worstNs };
}

test('each verdict agrees with one that is worked out from samples.csv by brute force', async () => {
  const seen = new Set();
  const check = async (drawn) => {
    const out = scratchDir();
    const summary = await simulate(loadScenario(documentOf(drawn)), { out });
    const { result, split, worstNs } = bruteForce(readRows(out), drawn);
    const { limit } = summary;
    expect({ result: limit.result, split: limit.splits.length > 0 }).toEqual({ result, split });
    for (const [i, { maxAbsNs }] of limit.judged.entries()) {
      if (worstNs[i] >= 0) expect(Math.abs(maxAbsNs - worstNs[i])).toBeLessThan(0.002);
    }
    // The report of a run that was killed has only the same file to go by.
    const opening = { ...summary, durationS: 0, scenario: { ...summary.scenario, duration: undefined } };
    const { run, evidence } = await savedRun(opening, join(out, 'samples.csv'));
    if (run.durationS > DURATION_S - 1) expect(verdictOf(evidence, limitsOf(summary.scenario)).result).toBe(result);
    seen.add(split ? 'split' : result).add(limit.judged[0].during);
  };
  await fc.assert(fc.asyncProperty(drawnNetwork, check), { seed: 1, numRuns: 80, endOnFailure: true });
  expect([...seen]).toEqual(expect.arrayContaining(['met', 'missed', 'unknown', 'split', 'holdover']));
});
