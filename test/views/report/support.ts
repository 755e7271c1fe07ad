import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { loadInputs } from '../../../src/views/report/inputs.ts';
import { reportPage } from '../../../src/views/report/page.ts';
import { scratchDir } from '../../support/cli.ts';
import { usePages } from '../page/support.ts';

/** Gives a function that writes a report and opens it in Chromium. */
export function useReports() {
  const openPage = usePages();
  return async (context, paths, options = {}, pageOptions = {}) => {
    const path = join(scratchDir(), 'report.html');
    writeFileSync(path, reportPage(await loadInputs(paths, options)));
    const opened = await openPage(context, pathToFileURL(path).href, pageOptions);
    const figure = (title) =>
      opened.page.locator('.plots figure', { has: opened.page.getByRole('img', { name: title, exact: true }) });
    return { ...opened, figure };
  };
}

/** On a phone nothing is wider than the screen, and the plots' text keeps its size. */
export async function expectFitForPhone(page) {
  await page.setViewportSize({ width: 360, height: 800 });
  const scales = () => page.$$eval('.plot', (plots) => plots.map((plot) => plot.getScreenCTM().a.toFixed(1)));
  await expect.poll(async () => new Set(await scales()), { timeout: 60_000 }).toEqual(new Set(['1.0']));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  const drawn = await page.$$eval('figure, table, p', (parts) => parts.map((part) => part.outerHTML).join());
  expect(drawn.match(/.{0,60}(NaN|Infinity|undefined).{0,60}/)?.[0]).toBeUndefined();
}
