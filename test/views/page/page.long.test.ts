import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { serve, simulatedRun } from '../../hosts/live/state/support.ts';
import { attributes, PATIENT, readPlot, spansOf, usePages } from './support.ts';

const open = usePages();

async function show(context, document, timeS, options = {}) {
  const run = simulatedRun(document);
  run.runUntil(timeS);
  const { url, close } = await serve(run.state);
  const opened = await open(context, url, options);
  await opened.page.locator('#network .node').first().waitFor();
  return { ...run, ...opened, url, close };
}

test('the keyboard chooses a node, which comes with its history, in either theme; its name stays text', async (context) => {
  const name = '<img src=x onerror=alert(1)>';
  const { page, problems } = await show(context, { hops: 6, nodes: { 2: { name } } }, 30);
  const fourth = async () => spansOf((await readPlot(page.locator('#time-plot'))).runs('line c3'));
  expect(await fourth()).toEqual([]);
  for (const key of ['Tab', 'Tab', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  expect(await attributes(page, '#network [aria-pressed=true]', 'data-node')).toEqual(['1', '2', '3', '6']);
  expect(await page.locator('#pointed').textContent()).toContain(`${name}: in sync · hop 2`);
  expect(await page.locator('img').count()).toBe(0);
  await expect.poll(fourth, PATIENT).toEqual([[1, 30]]);
  await page.emulateMedia({ colorScheme: 'dark' });
  const strokes = ['#time-plot .data .c3', '#network .halo.c3'].map((selector) =>
    // Found and read in one step, as a redraw replaces the shape.
    page.evaluate((wanted) => getComputedStyle(document.querySelector(wanted)).stroke, selector),
  );
  expect(await Promise.all(strokes)).toEqual(['rgb(227, 156, 196)', 'rgb(227, 156, 196)']);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(14, 18, 24)');
  expect(problems).toEqual([]);
});

test('start-up is shown as start-up, and a cut as a fault whose error shares the axis of dTE', async (context) => {
  const faults = [{ at: '20s', type: 'cut', link: [3, 4] }];
  const { page, problems, runUntil, samples } = await show(context, { hops: 6, faults }, 0.5);
  const text = (selector) => page.locator(selector).textContent();
  expect(await text('#health')).toBe('Starting: 0 of 6 nodes have come in sync.');
  expect([await text('.tiles > :first-child'), await page.locator('.bad').count()]).toEqual(['Worst clock error–', 0]);

  runUntil(19);
  await expect.poll(() => text('#health'), PATIENT).toMatch(/^✓/);
  await page.locator('#quantity').selectOption('Clock error');
  expect((await readPlot(page.locator('#time-plot'))).yTicks.join()).not.toMatch(/[µm ]s/);
  await page.locator('#quantity').selectOption('dTE');

  runUntil(50);
  await expect.poll(() => text('#run'), PATIENT).toMatch(/model time 50 s/);
  expect(await text('#health')).toMatch(/^✗ .*clock error.* over the limit.*nodes 4-6 in holdover/);
  const worstNs = Math.max(...samples.filter(({ timeNs }) => timeNs > 45e9).map((one) => Math.abs(one.clockErrorNs)));
  expect(Number.parseFloat(await text('#tile-clock.bad .value')) / (worstNs / 1000)).toBeCloseTo(1, 1);
  const overTime = await readPlot(page.locator('#time-plot'));
  expect([spansOf(overTime.runs('line thin c0')), spansOf(overTime.runs('dashed c0'))]).toEqual([
    [[1, 20]],
    [[20, 50]],
  ]);
  expect(Math.abs(overTime.runs('dashed c0')[0].at(-1)[1])).toBeGreaterThan(10_000);
  const byHop = await readPlot(page.locator('#hop-plot'));
  expect(spansOf(byHop.runs('dot warn')).flat()).toEqual([4, 4, 5, 5, 6, 6]);
  expect(Math.max(...byHop.runs('band').flatMap((run) => run.map(([hop]) => hop)))).toBeCloseTo(3, 1);
  expect(byHop.marks).toEqual([[expect.closeTo(3.5, 1), expect.closeTo(6, 1)]]);
  expect(problems).toEqual([]);
});

test("hot standby shows its states and the clocks' difference, and each domain on request", async (context) => {
  const { page, problems, state } = await show(context, { extends: 'hot-standby', hops: 4 }, 35);
  const states = () => attributes(page, '#network .node', 'data-state');
  expect(await states()).toEqual(['stopped', 'grandmaster', 'not-redundant', 'not-redundant', 'not-redundant']);
  expect(await page.locator('#chosen tbody tr').first().innerText()).toMatch(/in sync\tnot redundant\t1\t/);
  await expect
    .poll(() => page.locator('#tile-difference').textContent(), PATIENT)
    .toMatch(/[\d.]+ nsNode \d and Node \d$/);
  expect(await attributes(page, '#health', 'data-health')).toEqual(['warning']);
  expect(await page.locator('#health').textContent()).toMatch(
    /^! Not redundant.* Node 1 has taken over as grandmaster/,
  );
  expect([await page.locator('#tile-sync .value').textContent(), await page.locator('.bad').count()]).toEqual([
    '3 / 3',
    0,
  ]);
  await page.getByRole('combobox', { name: 'Domain' }).selectOption('Domain 0');
  await expect.poll(states, PATIENT).toEqual(['stopped', 'holdover', 'holdover', 'holdover', 'holdover']);
  const held = async () => spansOf((await readPlot(page.locator('#time-plot'))).runs('dashed c0'));
  await expect.poll(held, PATIENT).toEqual([[30, 35]]);
  expect(await page.locator('#chosen tbody tr').first().innerText()).toMatch(/holdover\tnot redundant\t1\t/);

  await page.locator('#fault-type').selectOption('loss');
  await page.getByRole('textbox', { name: 'Domain' }).fill('1');
  await page.getByRole('button', { name: 'Inject' }).click();
  await expect.poll(() => state.faults.entries.at(-1).shown.fault, PATIENT).toMatchObject({ type: 'loss', domain: 1 });
  expect(problems).toEqual([]);
});

test.for([
  ['the run has ended', { timeS: 35, cause: 'stopped' }, [[30, 35]], '■ Ended'],
  ['waiting for the monitor', undefined, [], '○ No connection'],
])('with the monitor gone, a plot has its own samples or says "%s"', async ([why, end, held, connection], context) => {
  const { page, close } = await show(context, { extends: 'hot-standby', hops: 4 }, 35);
  const spans = async (classes) => spansOf((await readPlot(page.locator('#time-plot'))).runs(classes));
  await expect.poll(() => spans('line c0'), PATIENT).not.toEqual([]);
  await close(end);
  await expect.poll(() => page.locator('#connection').textContent(), PATIENT).toContain(connection);
  await page.getByRole('combobox', { name: 'Domain' }).selectOption('Domain 0');
  expect(await spans('dashed c0')).toEqual(held);
  expect(await spans('line thin c0')).toEqual(end ? [[1, 30]] : []);
  await page.locator('.node[aria-pressed=false]').last().click();
  expect(await page.locator('#time-plot .notice').textContent()).toMatch(new RegExp(`^No samples of node.*: ${why}$`));
});

test('on a phone, each of 101 nodes has its number, and a tap on a link brings the form aimed at it', async (context) => {
  const { page } = await show(context, { hops: 100 }, 0.5, { viewport: { width: 390, height: 844 }, hasTouch: true });
  expect(await page.locator('#network .node text').allTextContents()).toEqual([...Array(101).keys()].map(String));
  const halo = (node) => page.locator(`[data-node="${node}"] .halo`);
  await halo(2).evaluate((circle) => circle.scrollIntoView({ block: 'center' }));
  const [left, right] = [await halo(2).boundingBox(), await halo(3).boundingBox()];
  expect(right.x - left.x - left.width).toBeGreaterThan(22);
  // A finger lands a little off the line.
  await page.touchscreen.tap((left.x + left.width + right.x) / 2, left.y + left.height / 2 - 8);
  await expect.poll(() => page.getByLabel('Link', { exact: true }).inputValue(), PATIENT).toBe('2-3');
  const { y, height } = await page.getByRole('button', { name: 'Inject' }).boundingBox();
  expect([y > 0, y + height < 844]).toEqual([true, true]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('a link carries the token, which leaves the address bar and outlasts a reload', async (context) => {
  const token = 'a+b&c=é';
  const { state } = simulatedRun({});
  state.setModelTime(1e9, 1);
  const { url } = await serve(state, { token });
  const { page } = await open(context, `${url}/#token=${encodeURIComponent(token)}`);
  await page.getByLabel('Link', { exact: true }).waitFor();
  expect(page.url()).toBe(`${url}/`);
  await page.reload();
  await page.getByLabel('Link', { exact: true }).waitFor();
  await page.getByRole('button', { name: 'Inject' }).click();
  await expect.poll(() => state.faults.entries, PATIENT).toHaveLength(1);
});

test('the active path of a ring moves when a link is cut, and the page fits a phone', async (context) => {
  const ring = { hops: 4, topology: 'ring', faults: [{ at: '15s', type: 'cut', link: [0, 1] }] };
  const { page, problems, runUntil } = await show(context, ring, 14, { viewport: { width: 360, height: 700 } });
  const links = (kind) => attributes(page, `#network [data-link=${kind}]`, 'data-ends');
  expect(await links('idle')).toEqual([expect.stringMatching(/2-3|3-2/)]);
  runUntil(30);
  await expect.poll(() => links('cut'), PATIENT).toEqual(['0-1']);
  expect(await links('active')).toHaveLength(4);
  expect(await page.locator('#tile-sd .note').textContent()).toMatch(/^Hop 4,/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(problems).toEqual([]);
});

test('the active path leads through switches that keep no time', async (context) => {
  const { page } = await show(context, { extends: 'loaded-transparent', hops: 4 }, 10);
  expect(await attributes(page, '#network .node', 'data-state')).toContain('switch');
  expect(await attributes(page, '#network .link', 'data-link')).toEqual(['active', 'active', 'active', 'active']);
});

test('a page of another site cannot inject a fault', async (context) => {
  const { page, state, url } = await show(context, {}, 1);
  const site = createServer((_request, response) => response.end('another site')).listen(0, '127.0.0.1');
  onTestFinished(() => void site.close());
  await once(site, 'listening');
  await page.goto(`http://127.0.0.1:${site.address().port}`);
  const answer = page.waitForResponse(`${url}/api/faults`);
  const outcomes = await page.evaluate(async (api) => {
    const request = {
      method: 'POST',
      body: '{"type":"stop","node":1}',
      headers: { 'content-type': 'application/json' },
    };
    const tries = await Promise.allSettled([fetch(api, { ...request, mode: 'no-cors' }), fetch(api, request)]);
    return tries.map(({ status }) => status);
  }, `${url}/api/faults`);
  expect((await answer).status()).toBe(403);
  expect(outcomes[1]).toBe('rejected');
  expect(state.faults.entries).toEqual([]);
});
