import { expect, test } from 'vitest';
import { statusOf } from '../../../src/hosts/live/state/status.ts';
import { viewLines } from '../../../src/views/terminal/terminal-lines.ts';
import { serve, simulatedRun } from '../../hosts/live/state/support.ts';
import { QUEUED } from '../../support/lasting-faults.ts';
import { attributes, PATIENT, usePages } from './support.ts';

const open = usePages();

async function show(context, document = {}) {
  const run = simulatedRun({ ...QUEUED, ...document });
  run.runUntil(5);
  const { page } = await open(context, (await serve(run.state)).url);
  await page.getByLabel('Link', { exact: true }).waitFor();
  return {
    ...run,
    page,
    inject: page.getByRole('button', { name: 'Inject' }),
    choose: (type) => page.locator('#fault-type').selectOption(type),
    says: (text) => expect.poll(() => page.locator('#fault-result').textContent(), PATIENT).toMatch(text),
  };
}

test('the form injects the faults that do not last, and words a refusal by its own fields', async (context) => {
  const { page, state, inject, choose, says } = await show(context);
  await choose('start');
  await inject.click();
  await says('Refused. Node: node 2 is already running at 5s, so this would do nothing');
  for (const [index, type] of ['cut', 'restore', 'stop', 'start', 'phase-step'].entries()) {
    await choose(type);
    await inject.press('Enter');
    await says(`Fault #${index + 1} is set for 5.0 s.`);
    expect(state.faults.entries.at(-1).fault.type).toBe(type);
  }
  await choose('end');
  await page.getByRole('textbox', { name: 'Fault' }).fill('5');
  await inject.click();
  await says('Refused. Fault: fault #5 (phase-step) is over as it begins');
  await choose('heat');
  await page.getByLabel('For', { exact: true }).fill('5');
  await inject.click();
  await says(/^Refused\. For: .* unit/);
});

test('a double click makes one fault, and ends one', async (context) => {
  const faults = [1, 2, 3].map((node) => ({ at: '1s', type: 'heat', node }));
  const { page, state, inject, choose, says } = await show(context, { faults });
  await choose('phase-step');
  // The page's timers stand still, so that the clicks make a double click on a slow machine too.
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(600_000);
  await inject.dblclick();
  await says('Fault #4 is set');
  await page.clock.resume();
  const second = page.getByRole('button', { name: 'End fault #2' });
  await second.click();
  await says('Fault #2 ends at 5.0 s.');
  await second.waitFor({ state: 'detached' });
  // The second click of the pair, now that another fault has moved under the pointer.
  await page.getByRole('button', { name: 'End fault #1' }).dispatchEvent('click', { detail: 2 });
  await choose('cut');
  await inject.click();
  await says('Fault #6 is set');
  expect(state.faults.activeAt(5e9).map(({ id }) => id)).toEqual([1, 3, 6]);
});

test('a request that is answered late, or whose answer is lost, makes one fault', async (context) => {
  const { page, state, inject, choose, says } = await show(context);
  const held = [];
  await page.route('**/api/faults', (route) => held.push(route));
  await choose('phase-step');
  await inject.click();
  await says('Waiting for the monitor');
  await expect.poll(() => held, PATIENT).toHaveLength(1);
  await held[0].fetch();
  await held[0].abort();
  await says(/^No answer .*the list will show it/);
  await inject.click();
  await inject.click();
  await expect.poll(() => held, PATIENT).toHaveLength(3);
  for (const route of held.slice(1)) await route.fulfill({ response: await route.fetch() });
  await says('Fault #1 is set for 5.0 s.');
  expect(state.faults.entries).toHaveLength(1);

  await page.unroute('**/api/faults');
  const countAfterPress = () => inject.click().then(() => state.faults.entries.length);
  await expect.poll(countAfterPress, PATIENT).toBe(2);
});

test('adding a node to the plot aims the form at it, and removing one does not', async (context) => {
  const { page, choose } = await show(context, { hops: 6 });
  await choose('stop');
  for (const node of [4, 6]) await page.locator(`#network [data-node="${node}"]`).dispatchEvent('click');
  expect(await page.locator('#network [data-node="6"]').getAttribute('aria-pressed')).toBe('false');
  expect(await page.locator('#fault-form [name=node]').inputValue()).toBe('4');
});

test('the form offers and takes names, and the page and the terminal show them as text', async (context) => {
  const nodes = Object.fromEntries(['plc', '1.2', '<b>sw', '制御'].map((name, node) => [node, { name }]));
  const faults = [{ at: '6s', type: 'stop', node: '<b>sw' }];
  const { page, state, inject, choose, says, runUntil } = await show(context, { hops: 3, nodes, faults });
  expect(await page.getByLabel('Link', { exact: true }).inputValue()).toBe('1.2 – <b>sw');
  expect(await attributes(page, '#node-names option', 'value')).toEqual(['plc', '1.2', '<b>sw', '制御']);
  await inject.click();
  await says('Fault #2 is set');
  await choose('stop');
  await page.locator('input[name=node]').fill('1.2');
  await inject.click();
  await says('Fault #3 is set');
  expect(state.faults.entries.slice(1).map(({ fault }) => fault.link ?? fault.node)).toEqual([[1, 2], 1]);
  runUntil(12);
  const textOf = (selector) => expect.poll(() => page.locator(selector).textContent(), PATIENT);
  await textOf('#fault-list').toMatch(/stop node 1\.2 .*cut link 1\.2 – <b>sw/);
  await textOf('#health').toMatch(/node <b>sw stopped/i);
  expect(await page.locator('b').count()).toBe(0);
  const terminal = viewLines(state, statusOf(state), 200).join('\n');
  expect(terminal).toMatch(/node 制御 in holdover/);
  expect(terminal).not.toMatch(/nodes? \d(?!\.2)/);
});
