import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { PRESETS } from '../../src/page/fault-presets.ts';
import { serve, simulatedRun } from '../monitor/support.ts';
import { attributes, PATIENT, pixelsOf, usePages } from './support.ts';

const open = usePages();

async function show(context, document, timeS, options = {}) {
  const run = simulatedRun(document);
  run.runUntil(timeS);
  const { url } = await serve(run.state);
  const opened = await open(context, url, options);
  await opened.page.locator('#network .node').first().waitFor();
  return { ...run, ...opened, url };
}

test('the keyboard chooses a node, which comes with its history, in either theme; its name stays text', async (context) => {
  const name = '<img src=x onerror=alert(1)>';
  const { page, problems } = await show(context, { hops: 6, nodes: { 2: { name } } }, 30);
  expect(await pixelsOf(page, '#time-plot', 'series-3')).toBe(0);
  for (const key of ['Tab', 'Tab', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  expect(await attributes(page, '#network [aria-pressed=true]', 'data-node')).toEqual(['1', '2', '3', '6']);
  expect(await page.locator('#pointed').textContent()).toContain(`${name} (2): in sync · hop 2`);
  expect(await page.locator('img').count()).toBe(0);
  await expect.poll(() => pixelsOf(page, '#time-plot', 'series-3'), PATIENT).toBeGreaterThan(500);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => pixelsOf(page, '#time-plot', 'series-3'), PATIENT).toBeGreaterThan(500);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(14, 18, 24)');
  expect(problems).toEqual([]);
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

test('the form injects every type of fault as it stands, and shows why one is refused', async (context) => {
  const { page, state } = await show(context, {}, 5);
  const inject = page.getByRole('button', { name: 'Inject' });
  for (const type of Object.keys(PRESETS)) {
    await page.locator('#fault-type').selectOption(type);
    await inject.press('Enter');
    await expect.poll(() => state.faults.entries.at(-1)?.fault.type, PATIENT).toBe(type);
  }
  await page.getByLabel('For', { exact: true }).fill('5');
  await inject.press('Enter');
  await expect.poll(() => page.locator('#fault-result').textContent(), PATIENT).toMatch(/^Refused: fault.for: .* unit/);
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
