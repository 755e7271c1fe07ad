import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { measurementSection } from '../../../src/views/report/measurements/measurement-section.ts';
import { reportPage } from '../../../src/views/report/page.ts';
import { analyzed, phaseRows, times } from '../../analyze/support.ts';
import { scratchDir } from '../../support/cli.ts';
import { readPlot, usePages } from '../page/support.ts';
import { expectFitForPhone, useReports } from './support.ts';

const openPage = usePages();
const openReport = useReports();
const NAME = '</script></text><img src=x>&amp;';
const near = (value) => expect.closeTo(value, -0.5);
const finding = (label, timesS, count = timesS.length) => ({ type: 'any', label, timesS, count, text: `See ${NAME}.` });
const FINDINGS = [
  finding('timeout', [-5000, 100, 300]),
  finding('port went FAULTY', [100.001, 300.001]),
  finding(
    NAME,
    times(1000, (i) => 200 + i / 10),
    2500,
  ),
  finding('late', [9000]),
];

/** A report of 400 s of phase for each of `changes` to its analysis. */
async function opened(context, changes, pageOptions = {}) {
  const analysis = await analyzed(phaseRows(401, Math.sin), { limits: { te: 100 } });
  const inputs = changes.map((change, i) => ({
    label: `log ${i}`,
    sections: [measurementSection(`log ${i}`, { ...analysis, ...change }, {}, true)],
  }));
  const path = join(scratchDir(), 'report.html');
  writeFileSync(path, reportPage(inputs));
  const { page, problems } = await openPage(context, pathToFileURL(path).href, pageOptions);
  return { page, problems, plot: page.locator('.plots figure', { hasText: 'Phase over time' }).first() };
}

test.for([true, false])('findings come first, and are marked, with script %s', async (javaScriptEnabled, context) => {
  const { page, problems, plot } = await opened(context, [{ findings: FINDINGS }, {}], { javaScriptEnabled });
  expect(await page.locator('h2 + .soft + .findings li').allInnerTexts()).toEqual([
    `timeout: 3 times, first 5000 s before the first sample. See ${NAME}.`,
    `port went FAULTY: 2 times, first at 100.001 s. See ${NAME}.`,
    `${NAME}: 2500 times, first at 200 s. See ${NAME}.`,
    `late: once, at 9000 s. See ${NAME}.`,
  ]);
  const inOverview = (i) => page.locator('.overview tbody tr').nth(i).locator('.warning').allInnerTexts();
  expect([await inOverview(0), await inOverview(1)]).toEqual([
    [`4 findings: timeout; port went FAULTY; ${NAME}; late`],
    [],
  ]);
  await page.emulateMedia({ media: 'print' });
  const { rows, xTicks } = await readPlot(plot);
  expect([xTicks[0], xTicks.at(-1)]).toEqual(['0', '400']);
  expect(rows).toEqual([
    ['timeout (2 of 3)', [near(100), near(300)]],
    ['port went FAULTY (2)', [near(100), near(300)]],
    [`${NAME} (1000 of 2500)`, expect.arrayContaining([near(200), near(300)])],
    ['late (0 of 1)', []],
  ]);
  expect(await plot.locator('.mark-row:visible').count()).toBe(4);
  expect([await page.locator('img').count(), problems]).toEqual([0, []]);
});

test.for([
  [{}, [-30, 700]],
  [{ fromS: 0, toS: 500 }, [0, 400]],
])('with %j, the time axis reaches the findings that are near the samples', async ([span, range]) => {
  const analysis = await analyzed(phaseRows(401, Math.sin));
  const findings = [finding('timeout', [-30]), finding('port went FAULTY', [700, 9000])];
  const { plots } = measurementSection('log', { ...analysis, findings }, span, false);
  expect(plots.find(({ title }) => title === 'Phase over time').x.range).toEqual(range);
});

test('marks keep their times in a zoom, and their labels stay apart and whole on a phone', async (context) => {
  const { page, problems, plot } = await opened(context, [{ findings: FINDINGS }]);
  await plot.scrollIntoViewIfNeeded();
  const { x, y, width } = await plot.locator('.x-tick').getByText('100', { exact: true }).boundingBox();
  await page.mouse.move(x + width / 2, y - 40);
  expect(await plot.locator('.plot-readout').innerText()).toMatch(/timeout at 100\nport went FAULTY at 100.001$/);
  await page.mouse.move(x - 40, y - 40);
  await page.mouse.down();
  await page.mouse.move(x + 80, y - 40);
  await page.mouse.up();
  expect((await readPlot(plot)).rows.slice(1, 3)).toEqual([
    ['port went FAULTY (1 of 2)', [expect.closeTo(100, 0)]],
    [`${NAME} (0 of 2500)`, []],
  ]);
  await plot.getByRole('button', { name: 'Reset zoom' }).click();
  await expectFitForPhone(page);
  const boxes = await plot
    .locator('.title, .mark-row text')
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  expect(boxes).toHaveLength(5);
  expect(boxes.filter(({ left, right, top }, i) => left < 0 || right > 350 || top < boxes[i - 1]?.bottom)).toEqual([]);
  expect(problems).toEqual([]);
});

test('a log that never locks has its findings and no plots, and a slip is marked where it was', async (context) => {
  const logs = ['never-locks', 'slip', 'two-days'].map((name) =>
    join(import.meta.dirname, `../../formats/logs/cases/${name}.log`),
  );
  const { page, problems, figure } = await openReport(context, logs, { limits: { te: 100 } });
  const section = page.locator('section').first();
  expect(await section.locator('.findings').innerText()).toMatch(/FAULTY: 5 times, first at 7.911 s/);
  expect([await section.locator('figure').count(), await section.locator('.verdict.unknown').count()]).toEqual([0, 1]);
  expect(await page.locator('.overview tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/findings: .*FAULTY.*\nno samples/),
    expect.stringMatching(/finding/),
    expect.not.stringMatching(/finding/),
  ]);
  const { rows } = await readPlot(figure('Own offset over time').first());
  expect(rows).toContainEqual([expect.stringMatching(/second/), [near(200)]]);
  await expectFitForPhone(page);
  expect(problems).toEqual([]);
});
