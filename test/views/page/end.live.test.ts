import { execa } from 'execa';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Monitor } from '../../../src/hosts/live/monitor.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { RunError } from '../../../src/support/errors.ts';
import { LIVE_VIEWS } from '../../../src/views/live.ts';
import { startRunCommand } from '../../hosts/live/support/processes.ts';
import { PATIENT, readPlot, spansOf, usePages } from './support.ts';

const open = usePages();

/** A run of the command. Its only node process is held until `go`, so that the page is there for all of it. */
async function start(port, ...flags) {
  const cli = (...args) => {
    const child = execa('node', ['dist/cli.js', ...args], { reject: false });
    onTestFinished(() => void child.kill('SIGKILL'));
    return child;
  };
  const small = ['--hops', '2', '--settle', '2s', '--limit', '1us', '--speed', '4'];
  const monitor = cli('monitor', ...small, '--port', `${port}`, '--control-port', '0', ...flags);
  let log = '';
  monitor.stderr.on('data', (text) => {
    log += text;
  });
  const found = (pattern) => vi.waitUntil(() => pattern.exec(log)?.[1], PATIENT);
  const [url, controlPort] = [await found(/(http:[\d/.:]*\d)/), await found(/Nodes connect to port (\d+)/)];
  return { monitor, url, go: () => void cli('node', '--id', '0-2', '--monitor', `127.0.0.1:${controlPort}`) };
}

test('the page ends with the verdict that the command prints, and the next run on the port has a fresh one', async (context) => {
  const first = await start(0, '--duration', '6s');
  const { page, problems } = await open(context, first.url);
  const text = (selector) => page.locator(selector).textContent();
  const lastLine = async ({ monitor }) => (await monitor).stdout.split('\n').at(-1);
  await page.locator('#chosen tbody tr').first().waitFor();
  first.go();
  const verdict = await lastLine(first);
  expect(verdict).toMatch(/^Limit of 1us met/);
  await expect.poll(() => text('#health'), PATIENT).toBe(`✓ The run ended at 6 s. Verdict: met. ${verdict}`);
  // The page has by then tried to reconnect, and failed.
  await page.waitForEvent('requestfailed');
  expect([await text('#connection'), await text('#run')]).toEqual([
    '■ Ended',
    expect.stringMatching(/model time 6 s$/),
  ]);
  expect(
    await page
      .locator('.main-plot')
      .first()
      .evaluate((plot) => getComputedStyle(plot).opacity),
  ).toBe('1');
  const lastPlottedS = async () => spansOf((await readPlot(page.locator('#time-plot'))).runs('line c0')).at(-1)?.[1];
  expect(await lastPlottedS()).toBe(6);

  await page.getByRole('button', { name: 'Pause' }).click();
  await page.locator('#time-plot .plot-canvas').press('+');
  const resetZoom = page.getByRole('button', { name: 'Reset zoom' });
  expect(await resetZoom.count()).toBe(1);
  const second = await start(new URL(first.url).port, '--duration', '1000s');
  second.go();
  await expect.poll(lastPlottedS, PATIENT).toBeGreaterThan(7);
  expect([await text('#connection'), await resetZoom.count()]).toEqual(['● Live', 0]);
  expect(await page.locator('#pause').getAttribute('aria-pressed')).toBe('false');

  second.monitor.kill('SIGINT');
  const cutShort = await lastLine(second);
  expect(cutShort).toMatch(/^Limit of 1us cannot be judged: the run stopped after/);
  await expect.poll(() => text('#health span'), PATIENT).toBe(` ${cutShort}`);
  expect(await text('#health strong')).toMatch(/^\? The monitor was stopped at [\d.]+ s, .* Verdict: unknown.$/);
  expect(problems).toEqual([]);
});

test('a run that fails ends with its cause and no verdict, also in a hidden tab', async (context) => {
  const scenario = loadScenario('iec60802', { hops: 1 });
  const address = { host: '127.0.0.1', port: 0 };
  const options = {
    views: LIVE_VIEWS,
    speed: 1,
    batch: 'auto',
    http: address,
    control: address,
    plugins: [],
    ownsNodes: true,
  };
  const monitor = await Monitor.start(scenario, compile(scenario), { ...options, log: { format: 'text' } });
  onTestFinished(() => monitor.stop());
  const { page } = await open(context, monitor.http.url);
  await page.locator('#time-plot', { hasText: 'Waiting for nodes' }).waitFor();
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  monitor.stop(new RunError('the disk is <b>full</b>'));
  await expect(monitor.finished).rejects.toThrow('the disk');
  await expect
    .poll(() => page.locator('#health').textContent(), PATIENT)
    .toBe('✗ The run ended at 0 s, when it failed. Verdict: unknown. The disk is <b>full</b>');
  expect(await page.title()).toBe('✗ Ended: iec60802 · ptpemu');
});

test('a hidden tab that gives its connection to another says so in its title', async (context) => {
  const run = await startRunCommand(['--hops', '1', '--processes', '1']);
  const { page } = await open(context, run.url);
  await expect.poll(() => page.title(), PATIENT).toBe('iec60802 · ptpemu');
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    new BroadcastChannel('ptpemu-stream').postMessage('opening');
  });
  await expect.poll(() => page.title(), PATIENT).toBe('○ No connection · ptpemu');
});
