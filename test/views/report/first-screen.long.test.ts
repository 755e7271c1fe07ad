import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadMask } from '../../../src/analyze/masks.ts';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { fixtureDir } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { expectFitForPhone, useReports } from './support.ts';

const openReport = useReports();

/** With ideal hardware, TE is the sum of the links' asymmetries. */
const EXACT = { hops: 2, duration: '14s', oscillator: 'ideal', timestampError: '0ns', timestampGranularity: '0ns' };

async function runsOf(documents) {
  const dir = scratchDir();
  const outs = documents.map((_, i) => join(dir, `run${i + 1}`));
  for (const [i, out] of outs.entries()) await simulate(loadScenario({ ...EXACT, ...documents[i] }), { out });
  return outs;
}

async function frontOf(page) {
  const texts = (selector) => page.locator(`.front ${selector}`).allInnerTexts();
  const [terms, facts] = [await texts('dt'), await texts('dd')];
  return {
    ...Object.fromEntries(terms.map((term, i) => [term, facts[i]])),
    conclusion: (await texts('.conclusion'))[0],
    cases: (await texts('.cases tbody tr')).map((row) => row.replace(/\s+/g, ' ').trim()),
  };
}

test('where a smaller error misses and a larger one meets, the limits and the difference say why', async (context) => {
  const paths = await runsOf([
    { linkAsymmetry: '41ns', limit: '1us' },
    { linkAsymmetry: '18ns', limit: '20ns' },
  ]);
  const { page } = await openReport(context, paths);
  expect(await frontOf(page)).toMatchObject({
    conclusion:
      '✗ missed 1 of the 2 inputs misses a limit; the worst is “run2”: max|TE| is 36.0 ns, at hop 2, against a limit of 20ns.',
    Limits: 'run1: 1us on TE. run2: 20ns on TE',
    'What differs': 'linkAsymmetry (41ns, 18ns)',
    cases: [
      'run2 linkAsymmetry: 18ns max|TE| 36.0 ns at hop 2 limit: 20ns on TE ✗ missed',
      'run1 linkAsymmetry: 41ns max|TE| 82.0 ns at hop 2 limit: 1us on TE ✓ met',
    ],
  });
  expect(await page.locator('.front .broad .over title').allTextContents()).toEqual(['2: TE 36.0 ns']);
});

test('of ten inputs, the one that misses leads, and is in every overlay', async (context) => {
  const paths = await runsOf(
    [1, 2, 60, 4, 5, 6, 7, 8, 9, 10].map((ns) => ({ linkAsymmetry: `${ns}ns`, limit: '50ns' })),
  );
  const { page, figure } = await openReport(context, paths);
  expect((await frontOf(page)).cases.map((row) => row.split(' ')[0])).toEqual([
    'run3',
    'run10',
    'run9',
    'run8',
    'run7',
  ]);
  for (const title of ['Largest TE against hop', 'Largest clock error against hop'])
    expect(await figure(title).locator('.legend').allTextContents()).toContain('run3');
});

test('a sweep of cuts concludes in names and words, on one screen and one page', async (context) => {
  const cwd = scratchDir();
  const scenario = {
    ...{ duration: '25s', limits: { clock: '2us' }, oscillator: 'ideal' },
    topology: [{ line: ['plc', 'switch', 'drive-1..3'] }],
    nodes: { 'drive-*': { oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '1ppm/s' } } },
    faults: [{ at: '15s', type: 'cut', link: [0, 1] }],
  };
  writeFileSync(join(cwd, 'plant.json'), JSON.stringify(scenario));
  const sweep = ['--sweep', 'faults.0.link=[1,2],[2,3],[3,4]', '--workers', '1'];
  await ptpemu(['simulate', 'plant.json', ...sweep, '--out', 'cuts'], { cwd });
  const { page, problems } = await openReport(
    context,
    [join(cwd, 'cuts')],
    {},
    { viewport: { width: 1366, height: 768 } },
  );
  const { conclusion, cases } = await frontOf(page);
  expect(conclusion).toMatch(/^✗ missed .*3 cases miss a limit; the worst is “cut .*drive-\d.* at 15 s”: .*drive-\d/);
  expect(cases).toHaveLength(3);
  const text = await page.locator('body').innerText();
  expect(text).not.toMatch(/faults\.0|Longest recovery|\b(node|link)s? \d/);
  expect(text).toMatch(/Unreachable, so not recovered: node drive-3\. For the other nodes, longest recovery 0 s/);
  const bottom = () => page.$eval('.front', (front) => front.getBoundingClientRect().bottom);
  expect(await bottom()).toBeLessThan(768);
  await expectFitForPhone(page);
  // A4 within margins of 1 cm.
  await page.setViewportSize({ width: 718, height: 1047 });
  await page.emulateMedia({ media: 'print' });
  expect([await bottom(), problems]).toEqual([expect.toSatisfy((px) => px < 1047), []]);
});

test('Japanese names keep apart in legends that no script has measured, and --nodes takes them', async (context) => {
  const names = ['第一組立ラインの主幹スイッチ', '<b>溶接ロボット制御装置'];
  const paths = await runsOf([
    { nodes: { 1: { name: names[0] }, 2: { name: names[1] } }, timestampError: { uniform: ['-4ns', '4ns'] } },
  ]);
  const { page, figure } = await openReport(context, paths, { namedNodes: names }, { javaScriptEnabled: false });
  const keys = figure('TE over time').locator('.legend');
  expect(await keys.allTextContents()).toEqual(['range of all nodes', `${names[1]} (hop 2)`, `${names[0]} (hop 1)`]);
  // A font that has these characters draws each a full em wide.
  const widths = await keys.evaluateAll((all) => all.map((key) => key.firstChild.getAttribute('width') - 26));
  expect(widths[2]).toBeGreaterThan(12 * names[0].length + 40);
  expect((await frontOf(page)).cases.map((row) => row.split(' ')[0]).sort()).toEqual(names.toSorted());
});

test('a mask that cannot be judged keeps the conclusion from saying "meets"', async (context) => {
  const options = { limits: { te: 1e6, filtered: 1e6 }, masks: [loadMask('g8271.1-max-te')] };
  const { page } = await openReport(context, [join(fixtureDir, 'study')], options);
  expect((await frontOf(page)).conclusion).toMatch(/^\? unknown study cannot be judged: /);
});
