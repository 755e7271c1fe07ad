import { expect, onTestFinished, test } from 'vitest';
import { lasts } from '../../../src/scenario/fault-ends.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { startRun } from '../../../src/start-run.ts';
import { PRESETS } from '../../../src/views/page/fault-presets.ts';
import { expectSameAsReplay } from '../../hosts/live/support/results.ts';
import { scratchDir } from '../../support/cli.ts';
import { QUEUED } from '../../support/lasting-faults.ts';
import { PATIENT, usePages } from './support.ts';

const open = usePages();

test('a user injects each type of fault with no `for` and ends it, and simulate replays the run', async (context) => {
  const out = scratchDir();
  const scenario = loadScenario({ extends: 'iec60802', hops: 3, duration: '1h', settle: '1s', ...QUEUED });
  const run = await startRun(scenario, { processes: 1, speed: 1, out });
  onTestFinished(() => run.stop());
  const { page, problems } = await open(context, run.url);
  await run.waitForSync();
  const says = (text) => page.locator('#fault-result', { hasText: text }).waitFor();
  const types = Object.keys(PRESETS).filter((type) => lasts({ type }));
  for (const [index, type] of types.entries()) {
    await page.locator('#fault-type').selectOption(type);
    await page.getByLabel('For', { exact: true }).fill('');
    if (type === 'loss' || type === 'load') await page.getByLabel('Link', { exact: true }).fill('');
    else if ('link' in PRESETS[type]) await page.getByLabel('Link', { exact: true }).fill('1-2');
    if ('node' in PRESETS[type])
      await page.getByLabel('Node', { exact: true }).fill(type === 'source-loss' ? '0' : '2');
    await page.getByRole('button', { name: 'Inject' }).click();
    await says(`Fault #${index + 1} is set`);
  }
  for (const index of types.keys()) {
    await page.getByRole('button', { name: `End fault #${index + 1}`, exact: true }).click();
    await says(`Fault #${index + 1} ends`);
  }
  await expect.poll(() => page.locator('#fault-list .over').count(), PATIENT).toBe(2 * types.length);
  await run.waitForSync();

  const { faults, scenario: saved } = await run.stop();
  const ends = faults.slice(types.length);
  expect(saved.faults.map(({ type }) => type)).toEqual([...types, ...types.map(() => 'end')]);
  expect(faults.slice(0, types.length).map(({ endS }) => endS)).toEqual(ends.map(({ atS }) => atS));
  await expectSameAsReplay(out);
  expect(problems).toEqual([]);
});
