import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { loadInputs } from '../../../src/views/report/inputs.ts';
import { scratchDir } from '../../support/cli.ts';
import { gradesIn } from './support.ts';

const IDEAL = { duration: '20s', oscillator: 'ideal', timestampGranularity: '0ns', timestampError: '0ns' };
const links = (...all) => all.map(([a, b, asymmetry]) => ({ link: [a, b], asymmetry }));

async function gradesOf(document, limits, change = (summary) => summary) {
  const out = scratchDir();
  await simulate(loadScenario({ ...IDEAL, ...document }), { out });
  const path = join(out, 'changed.json');
  writeFileSync(path, JSON.stringify(change(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')))));
  const [{ sections }] = await loadInputs([path], { limits });
  return gradesIn(sections[0].front.picture());
}

// Each link's asymmetry adds itself to the error of the nodes behind it.
const CHAIN = { topology: links([0, 1, '40ns'], [1, 2, '40ns'], [2, 3, '40ns']) };

test('each node is graded by its own error against the limit', async () => {
  expect(await gradesOf(CHAIN, { te: 100 })).toEqual({ 0: 'exempt', 1: 'within', 2: 'near', 3: 'over' });
});

test('in a run that ended early no node is green, and one beyond the limit is still red', async () => {
  const grades = await gradesOf(CHAIN, { te: 100 }, (run) => ({ ...run, interrupted: true, plannedDurationS: 60 }));
  expect(grades).toEqual({ 0: 'exempt', 1: 'unsure', 2: 'unsure', 3: 'over' });
});

test('a node whose samples are missing is unknown', async () => {
  const without = (run) => ({ ...run, hops: run.hops.filter(({ node }) => node !== 1) });
  expect(await gradesOf(CHAIN, { te: 1000 }, without)).toEqual({ 0: 'exempt', 1: 'unsure', 2: 'within', 3: 'within' });
});

test('two clocks that are too far apart are red, though each is within the limit of the grandmaster', async () => {
  const topology = links([0, 1, '70ns'], [0, 2, '-70ns'], [0, 3, '10ns'], [0, 4, '60ns'], [0, 5, '0ns']);
  const grades = await gradesOf({ topology, comparedNodes: [1, 2, 3, 4] }, { apart: 100 });
  expect(grades).toEqual({ 0: 'exempt', 1: 'over', 2: 'over', 3: 'within', 4: 'near', 5: 'exempt' });
});

test('only the worst clock has a known error against true time, so no other is called beyond that limit', async () => {
  const tied = { ...CHAIN, nodes: { 0: { timeSource: {} } } };
  expect(await gradesOf(tied, { absolute: 100 })).toEqual({ 0: 'unsure', 1: 'unsure', 2: 'unsure', 3: 'over' });
  expect(await gradesOf(tied, { absolute: 1000 })).toEqual({ 0: 'within', 1: 'within', 2: 'within', 3: 'within' });
});

test('a link that a fault cuts is crossed out, unless the run ended before', async () => {
  const cut = { ...CHAIN, faults: [{ at: '15s', for: '2s', type: 'cut', link: [2, 1] }] };
  const cutsOf = async (change) =>
    Object.entries(await gradesOf(cut, { te: 100 }, change)).filter(([, mark]) => mark === 'cut');
  expect(await cutsOf()).toEqual([['cut link 2-1 for 2s at 15 s', 'cut']]);
  expect(await cutsOf((run) => ({ ...run, durationS: 14, interrupted: true }))).toEqual([]);
});
