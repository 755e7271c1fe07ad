import { expect, onTestFinished, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { startRun } from '../../../src/start-run.ts';
import { attributes, PATIENT, readPlot, usePages } from './support.ts';

const open = usePages();

async function start(hops, port = 0) {
  const run = await startRun(loadScenario('iec60802', { hops }), { processes: 2, port, token: 'sésame' });
  onTestFinished(() => run.stop());
  return run;
}

test('a user watches a live run, cuts a link with the token, ends the cut, and sees the next run arrive', async (context) => {
  const run = await start(4);
  const { page, problems } = await open(context, run.url);
  const states = () => attributes(page, '#network .node', 'data-state');
  const text = (selector) => page.locator(selector).textContent();
  const plot = (selector) => readPlot(page.locator(selector));
  await expect.poll(() => text('#tile-sync .value'), PATIENT).toBe('4 / 4');
  await expect.poll(() => text('#chosen tbody tr:first-child'), PATIENT).toMatch(/Node 4in sync4-?[\d.]+ ns/);
  await expect.poll(async () => (await plot('#time-plot')).runs('line c0').flat().length, PATIENT).toBeGreaterThan(5);
  await expect.poll(async () => (await plot('#hop-plot')).runs('dot good'), PATIENT).toHaveLength(4);
  await expect.poll(() => text('#tile-lag .value'), PATIENT).toMatch(/\d/);
  expect((await plot('#time-plot')).marks).toEqual([]);

  await page.locator('[data-ends="3-4"] .reach').dispatchEvent('click');
  await page.getByLabel('For', { exact: true }).fill('');
  await page.getByRole('button', { name: 'Inject' }).click();
  await page.getByLabel('Token').fill('sésame');
  await page.keyboard.press('Enter');
  await expect.poll(states, PATIENT).toEqual(['grandmaster', 'in-sync', 'in-sync', 'in-sync', 'holdover']);
  expect(await attributes(page, '#network .link', 'data-link')).toEqual(['active', 'active', 'active', 'cut']);
  expect(await text('#chosen tbody tr:first-child')).toMatch(/holdover4––––-?[\d.]+ .s–/);
  expect((await plot('#time-plot')).marks).toHaveLength(1);
  expect((await plot('#lag-plot')).marks).toHaveLength(1);

  await page.getByRole('button', { name: 'End fault #1' }).click();
  await expect.poll(() => text('#tile-sync .value'), PATIENT).toBe('4 / 4');
  expect(await text('#fault-list')).toMatch(/end fault #1 \(cut link 3-4\)over.*cut link 3-4over/);

  await run.stop();
  await expect
    .poll(() => text('#health'), PATIENT)
    .toMatch(/^The run ended at [\d.]+ s, when it was stopped. No limit/);
  await start(1, Number(new URL(run.url).port));
  await expect.poll(states, PATIENT).toEqual(['grandmaster', 'in-sync']);
  expect([await text('#connection'), await text('#fault-list')]).toEqual(['● Live', '']);
  expect(problems).toEqual([]);
});
