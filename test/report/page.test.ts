import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { loadEntries } from '../../src/report/entries.ts';
import { reportPage } from '../../src/report/page.ts';
import { usePages } from '../page/support.ts';
import { fixtureDir, HOLDOVER, recorderFor, sampleAt } from '../results/support.ts';
import { scratchDir } from '../support/cli.ts';

const openPage = usePages();
const NAME = '</text><img src=x>&amp;';

async function openReport(context, dirs, options) {
  const path = join(scratchDir(), 'report.html');
  writeFileSync(path, reportPage(await loadEntries(dirs, {})));
  return openPage(context, pathToFileURL(path).href, options);
}

/** Node 2 has one TE of 1500 ns at 200 s, and holds over from 400 s to 500 s while its clock drifts to 300 ns. */
function recordedRun() {
  const out = scratchDir();
  const faults = [{ at: '400s', for: '100s', type: 'cut', link: [1, 2] }];
  const { recorder } = recorderFor({ name: NAME, nodes: { 2: { name: NAME } }, faults }, { out });
  for (let s = 0; s < 600; s += 0.125) {
    const noise = { teNs: 20 * Math.sin(s * 9), clockErrorNs: 10 * Math.sin(s * 30) };
    const event = s === 200 ? { teNs: 1500 } : s >= 400 && s <= 500 && { ...HOLDOVER, clockErrorNs: 3 * (s - 400) };
    recorder.sample(sampleAt(1, s, noise));
    recorder.sample(sampleAt(2, s, { ...noise, ...event }));
  }
  recorder.finish(600e9, false);
  return out;
}

/** Reads a plot as a person would, against its first and last ticks: the highest point, and the marked stretch. */
const readPlot = (page, title) =>
  page.getByRole('img', { name: title, exact: true }).evaluate((svg) => {
    const axis = (name) => {
      const ticks = [...svg.querySelectorAll(`.${name}-tick`)].map((tick) => {
        const [number, unit] = tick.textContent.replace('−', '-').split(' ');
        return [Number(tick.getAttribute(name)), number * (unit === 'µs' ? 1000 : 1)];
      });
      const [[px0, value0], [px1, value1]] = [ticks[0], ticks.at(-1)];
      return (px) => value0 + ((px - px0) * (value1 - value0)) / (px1 - px0);
    };
    const [x, y] = [axis('x'), axis('y')];
    const numbers = svg
      .querySelector('.data .line')
      .getAttribute('d')
      .match(/[\d.]+/g)
      .map(Number);
    const top = numbers.reduce((best, px, i) => (i % 2 === 1 && px < numbers[best] ? i : best), 1);
    const mark = svg.querySelector('.mark rect').getBBox();
    return { peakS: x(numbers[top - 1]), peakNs: y(numbers[top]), markS: [x(mark.x), x(mark.x + mark.width)] };
  });

test('a peak, holdover and the fault show where they happened, and names stay text', async (context) => {
  const { page, problems } = await openReport(context, [recordedRun()]);
  const near = (value) => expect.closeTo(value, -0.5);
  const markS = [near(400), near(500)];
  expect(await readPlot(page, 'TE over time')).toEqual({ peakS: near(200), peakNs: near(1500), markS });
  expect(await readPlot(page, 'Clock error over time')).toEqual({ peakS: near(500), peakNs: near(300), markS });
  expect(await page.locator('.verdict').innerText()).toMatch(/^Limit of 1us missed, first at hop 2/);
  expect(await page.locator('svg .title').allTextContents()).toEqual(
    expect.arrayContaining(['TE against hop', 'Histogram of TE', 'MTIE of TE', 'TDEV of TE', 'Allan deviation of TE']),
  );
  expect(await page.locator('svg text').allTextContents()).toContain(`node 2 (${NAME})`);
  expect(await page.locator('img').count()).toBe(0);
  expect(problems).toEqual([]);
});

test.for(['light', 'dark'])('runs, studies and sweeps stand side by side, in %s', async (colorScheme, context) => {
  const dirs = ['run', 'study', 'sweep'].map((name) => join(fixtureDir, name));
  const { page, problems } = await openReport(context, dirs, { colorScheme });
  expect(await page.locator('.overview td:last-child').allInnerTexts()).toEqual([
    '✓ met',
    '✓ met',
    '✓ met',
    '✗ missed',
  ]);
  expect(await page.getByRole('img', { name: 'TE over the sweep' }).locator('.x-tick').allTextContents()).toEqual([
    '0ns',
    '100ns',
  ]);
  const [left, right] = await Promise.all([0, 1].map((i) => page.locator('section .plots').nth(i).boundingBox()));
  expect(right.y).toBe(left.y);
  expect(right.x).toBeGreaterThan(left.x + left.width);

  const isDark = (selector, property) =>
    page.$eval(selector, (element, key) => getComputedStyle(element)[key].match(/\d+/)[0] < 128, property);
  const dark = colorScheme === 'dark';
  expect([await isDark('body', 'backgroundColor'), await isDark('.paper', 'fill')]).toEqual([dark, dark]);
  expect([await isDark('body', 'color'), await isDark('.title', 'fill')]).toEqual([!dark, !dark]);

  await page.setViewportSize({ width: 380, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
  expect(await page.content()).not.toMatch(/NaN|Infinity|undefined/);
  expect(problems).toEqual([]);
});
