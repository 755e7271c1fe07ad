import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { findTool, needs } from '../../support/needs.ts';

const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
export const PATIENT = { timeout: 60_000 };

/** Gives a function that opens a page, in one browser for the whole file. `problems` gathers what should never happen. */
export function usePages() {
  let browser;
  afterAll(() => browser?.close());
  return async (context, url, options = {}) => {
    needs(context, { tools: ['chromium'] });
    browser ??= await chromium.launch({ executablePath: findTool('chromium'), args: QUIET });
    const page = await browser.newPage({ viewport: { width: 1280, height: 1200 }, ...options });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(PATIENT.timeout);
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => /Content.Security/.test(message.text()) && problems.push(message.text()));
    page.on('request', (request) => request.url().startsWith(url.split('#')[0]) || problems.push(request.url()));
    await page.goto(url);
    return { page, problems };
  };
}

export const attributes = (page, selector, name) =>
  page.locator(selector).evaluateAll((elements, key) => elements.map((element) => element.getAttribute(key)), name);

const NS_IN = { ps: 1e-3, ns: 1, µs: 1e3, ms: 1e6 };

/**
 * Reads a plot as a person would, between the ticks on either side: each line as its unbroken runs of [x, y],
 * the dots, and the marked stretches. Values are right on a linear axis, and near on any other.
 */
export async function readPlot(plot) {
  const drawn = await plot.evaluate((root) => {
    const all = (selector, read) => [...root.querySelectorAll(selector)].map(read);
    const paths = (selector) => all(selector, (path) => [path.getAttribute('class'), path.getAttribute('d')]);
    return {
      x: all('.x-tick', (tick) => [Number(tick.getAttribute('x')), tick.textContent]),
      y: all('.y-tick', (tick) => [Number(tick.getAttribute('y')), tick.textContent]),
      paths: paths('.data path'),
      marks: all('.mark.alarm rect', (rect) => [rect.getBBox().x, rect.getBBox().x + rect.getBBox().width]),
      rows: all('.mark-row', (row) => [row.textContent, row.querySelector('.ticks').getAttribute('d')]),
      limits: all('.limit text', (text) => text.textContent).filter(Boolean),
    };
  });
  const axis = (labelled) => {
    const ticks = labelled.sort(([a], [b]) => a - b);
    const value = ([, text]) => Number.parseFloat(text.replaceAll('−', '-')) * (NS_IN[text.split(' ')[1]] ?? 1);
    return (px) => {
      const i = Math.max(
        0,
        Math.min(
          ticks.length - 2,
          ticks.findLastIndex(([at]) => at <= px),
        ),
      );
      const [a, b] = [ticks[i], ticks[i + 1]];
      return value(a) + ((px - a[0]) * (value(b) - value(a))) / (b[0] - a[0]);
    };
  };
  const [x, y] = [axis(drawn.x), axis(drawn.y)];
  const pointsOf = (run) =>
    [...run.replace(/([^,]+)H(.+)/, '$1L$2,$1').matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, xPx, yPx]) => [
      x(+xPx),
      y(+yPx),
    ]);
  return {
    /** Of the paths that have all these classes. */
    runs: (classes) =>
      drawn.paths
        .filter(([names]) => classes.split(' ').every((name) => names.split(' ').includes(name)))
        .flatMap(([, d]) => d.split('M').slice(1).map(pointsOf)),
    marks: drawn.marks.map((ends) => ends.map(x)),
    /** Each row's label, and where its marks are. */
    rows: drawn.rows.map(([label, d]) => [label, [...d.matchAll(/M(\S+)/g)].map(([, px]) => x(+px))]),
    limits: drawn.limits,
    xTicks: drawn.x.map(([, text]) => text),
    yTicks: drawn.y.map(([, text]) => text),
  };
}

/** The first and last x of each run, to whole numbers. */
export const spansOf = (runs) => runs.map((run) => [run[0], run.at(-1)].map(([x]) => Math.round(x)));
