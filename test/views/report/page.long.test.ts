import { basename, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { fixtureDir, HOLDOVER, recorderFor, sampleAt } from '../../results/support.ts';
import { scratchDir } from '../../support/cli.ts';
import { readPlot, spansOf } from '../page/support.ts';
import { expectFitForPhone, useReports } from './support.ts';

const openReport = useReports();
const NAME = '</script></text><img src=x>&amp;';
const near = (value) => expect.closeTo(value, -0.5);
const peakOf = (runs) => runs.flat().reduce((top, point) => (point[1] > top[1] ? point : top));

/** Node 2 has one TE of 1500 ns at 200 s. Both hold over from 400 s to 500 s, while their clocks drift to 300 ns. */
function recordedRun() {
  const out = scratchDir();
  const faults = [{ at: '400s', for: '100s', type: 'cut', link: [0, 1] }];
  const { recorder } = recorderFor({ name: NAME, nodes: { 2: { name: NAME } }, faults }, { out });
  for (let s = 0; s < 600; s += 0.125) {
    const noise = { teNs: 20 * Math.sin(s * 9), clockErrorNs: 10 * Math.sin(s * 30) };
    const row = s >= 400 && s <= 500 ? { ...HOLDOVER, clockErrorNs: 3 * (s - 400) } : noise;
    recorder.sample(sampleAt(1, s, row));
    recorder.sample(sampleAt(2, s, s === 200 ? { teNs: 1500 } : row));
  }
  recorder.finish(600e9, false);
  return out;
}

test.for([true, false])(
  'peaks, gaps and faults show where they were, with script %s',
  async (javaScriptEnabled, context) => {
    const { page, problems, figure } = await openReport(context, [recordedRun()], {}, { javaScriptEnabled });
    const [te, clock] = [await readPlot(figure('TE over time')), await readPlot(figure('Clock error over time'))];
    expect(te).toMatchObject({ marks: [[near(400), near(500)]], limits: ['limit 1 µs'] });
    expect(peakOf(te.runs('line c1'))).toEqual([near(200), near(1500)]);
    const beforeAndAfter = [
      [0, 400],
      [500, 600],
    ];
    expect(spansOf(te.runs('line c1'))).toEqual(beforeAndAfter);
    expect(
      te
        .runs('band')
        .flat()
        .filter(([s]) => s > 401 && s < 499),
    ).toEqual([]);
    expect(te.runs('band')).toHaveLength(2);
    expect(spansOf(clock.runs('line c1'))).toEqual([[0, 600]]);
    expect(peakOf(clock.runs('line c1'))).toEqual([near(500), near(300)]);
    expect(await page.locator('.verdict').innerText()).toMatch(/^Limit of 1us.* missed, first at hop 2/);
    expect(await page.locator('svg text').allTextContents()).toContain(`${NAME} (hop 2)`);
    expect(await page.locator('img').count()).toBe(0);
    expect(problems).toEqual([]);
  },
);

test('a plot zooms, reads a value, hides a series, and downloads what is in view', async (context) => {
  const out = recordedRun();
  const { page, problems, figure } = await openReport(context, [out]);
  const plot = figure('TE over time');
  await plot.scrollIntoViewIfNeeded();
  const tick = async (label) => {
    const { x, y, width } = await plot.locator('.x-tick').getByText(label, { exact: true }).boundingBox();
    return [x + width / 2, y - 40];
  };
  const save = async (kind) => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      plot.getByRole('button', { name: kind }).click(),
    ]);
    return [download.suggestedFilename(), await text(await download.createReadStream())];
  };
  await page.mouse.move(...(await tick('100')));
  await page.mouse.down();
  await page.mouse.move(...(await tick('300')));
  await page.mouse.up();
  expect((await readPlot(plot)).xTicks).toEqual(expect.arrayContaining(['150', '200', '250']));
  // Each key press halves the span, until single Syncs are many pixels apart.
  for (let i = 0; i < 7; i++) {
    await page.mouse.move(...(await tick('200')));
    await page.keyboard.press('+');
  }
  await page.mouse.move(...(await tick('200')));
  expect(await plot.locator('.plot-readout').innerText()).toMatch(/^model time \(s\): 200\n.*\n.*\(hop 2\): 1\.5 µs\n/);

  await plot.locator('.legend', { hasText: 'node 1' }).click();
  expect((await readPlot(plot)).runs('line c0')).toEqual([]);
  const [name, csv] = await save('CSV');
  const rows = parse(csv).filter(([series]) => series.includes('hop 2'));
  expect([name, rows.length < 15]).toEqual([`${basename(out)}-TE-over-time.csv`, true]);
  expect(rows).toContainEqual([`${NAME} (hop 2)`, '200', '1500', '', basename(out)]);

  const [, svg] = await save('SVG');
  expect(svg).toContain(`${basename(out)}: TE over time`);
  await plot.getByRole('button', { name: 'Reset zoom' }).click();
  expect((await readPlot(plot)).xTicks).toContain('600');
  expect(problems).toEqual([]);
  await page.goto(`data:image/svg+xml,${encodeURIComponent(svg)}`);
  expect(peakOf((await readPlot(page.locator('.plot'))).runs('line c1'))[0]).toBeCloseTo(200, 1);
  expect(await page.$eval('.data .line', (line) => getComputedStyle(line).stroke)).toBe('rgb(213, 94, 0)');
});

test('a legend of wide letters and one of narrow letters both fit their text', async (context) => {
  const out = scratchDir();
  const { recorder } = recorderFor({ nodes: { 1: { name: 'W'.repeat(16) }, 2: { name: 'i'.repeat(30) } } }, { out });
  for (let s = 0; s < 60; s++) for (const node of [1, 2]) recorder.sample(sampleAt(node, s, { teNs: s }));
  recorder.finish(60e9, false);
  const { figure } = await openReport(context, [out]);
  const spare = await figure('TE over time')
    .locator('.legend')
    .evaluateAll((keys) => keys.map((key) => key.firstChild.getBBox().width - key.lastChild.getBBox().width));
  expect(spare).toHaveLength(3);
  expect(Math.max(...spare) - Math.min(...spare)).toBeLessThan(3);
});

test('runs, studies and sweeps stand side by side, in the dark, on paper and on a phone', async (context) => {
  const dirs = ['run', 'study', 'sweep'].map((name) => join(fixtureDir, name));
  const { page, problems, figure } = await openReport(context, dirs, {}, { colorScheme: 'dark' });
  expect(
    await page.locator('.overview td:last-child').evaluateAll((cells) => cells.map((cell) => cell.className)),
  ).toEqual(['qualified', 'missed', 'qualified', 'missed']);
  expect((await readPlot(figure('sweep: largest TE against linkAsymmetry'))).xTicks).toContain('40 ns');
  const [left, right] = await Promise.all([0, 1].map((i) => page.locator('section .plots').nth(i).boundingBox()));
  expect(right.y).toBe(left.y);
  expect(right.x).toBeGreaterThan(left.x + left.width);

  const isDark = (selector, property) =>
    page.$eval(selector, (element, key) => getComputedStyle(element)[key].match(/\d+/)[0] < 128, property);
  const backgrounds = async () => [await isDark('body', 'backgroundColor'), await isDark('.paper', 'fill')];
  const inks = async () => [await isDark('body', 'color'), await isDark('.title', 'fill')];
  expect([...(await backgrounds()), ...(await inks())]).toEqual([true, true, false, false]);
  await page.emulateMedia({ media: 'print' });
  expect([...(await backgrounds()), ...(await inks())]).toEqual([false, false, true, true]);
  expect(await page.getByRole('button').count()).toBe(0);

  await page.emulateMedia({ media: 'screen' });
  await expectFitForPhone(page);
  expect(problems).toEqual([]);
});
