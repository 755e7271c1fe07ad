import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadMask } from '../../../src/analyze/masks.ts';
import { loadInputs } from '../../../src/views/report/inputs.ts';
import { gradeOf } from '../../../src/views/report/section.ts';
import { fixtureDir, readJson } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { readPlot, spansOf } from '../page/support.ts';
import { expectFitForPhone, useReports } from './support.ts';

const openReport = useReports();
const range = (length) => Array.from({ length }, (_, i) => i);

function fileOf(name, lines) {
  const path = join(scratchDir(), name);
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

/** It locks at 3 s, says nothing from 201 s to 229 s, and otherwise swings by 20 ns either way. */
const ptp4lLog = () =>
  fileOf(
    'ptp4l.log',
    range(400)
      .filter((s) => s <= 200 || s >= 230)
      .map((s) => {
        const [offsetNs, state] = s < 3 ? [9000, 0] : [s % 2 ? 20 : -20, 2];
        return `ptp4l[${100 + s}.000]: master offset ${offsetNs} s${state} freq -2000 path delay 512`;
      }),
  );

const maskOf = (ns) =>
  loadMask(
    fileOf('mask.yaml', [
      'name: mine',
      'limits:',
      '  - measure: mtie',
      `    ranges: [{ from: 1s, to: 100s, limit: ${ns}ns }]`,
    ]),
  );

test('a log stands beside a run, with its gap, its mask and its numbers, and its offset is not called TE', async (context) => {
  const { page, problems, figure } = await openReport(context, [ptp4lLog(), join(fixtureDir, 'run')], {
    masks: [maskOf(30)],
  });
  const log = page.locator('section').first();
  expect(await log.locator('.verdict.missed').innerText()).toMatch(
    /mine missed: MTIE is 40 ns .*against 30 ns, margin -10 ns/,
  );
  expect(spansOf((await readPlot(figure('Own offset over time'))).runs('line c0'))).toEqual([
    [3, 200],
    [230, 399],
  ]);
  const masked = await readPlot(figure('MTIE against mine').first());
  const levels = (classes) => new Set(masked.runs(classes).flatMap((run) => run.map(([, ns]) => Math.round(ns / 10))));
  expect([levels('line c0'), levels('line alarm')]).toEqual([new Set([4]), new Set([3])]);
  await log.getByText('MTIE, TDEV and Allan deviation').click();
  // Each second difference is 80 ns, and TDEV is that over the root of 6.
  expect(await log.getByRole('row', { name: /^1 s/ }).innerText()).toBe('1 s\t40 ns\t32.66 ns\t5.657e−8');
  expect((await log.locator('svg text').allTextContents()).join(' ')).not.toMatch(/\bTE\b/);
  expect(await figure('MTIE').locator('.legend').allTextContents()).toEqual([
    expect.stringMatching(/ptp4l.log: .*offset$/),
    expect.stringMatching(/run: TE of node 2$/),
    expect.stringMatching(/run: offset of node 2$/),
  ]);
  await expectFitForPhone(page);
  expect(problems).toEqual([]);
});

test('a budget, Monte Carlo runs and a capture show their own figures', async (context) => {
  const cwd = scratchDir();
  const small = ['--hops', '3', '--runs', '500', '--workers', '1'];
  const [{ stdout }] = await Promise.all([
    ptpemu(['budget', ...small, '--duration', '20s', '--json'], { cwd }),
    ptpemu(['montecarlo', ...small, '--out', 'mc'], { cwd }),
    ptpemu(['simulate', '--hops', '2', '--duration', '12s', '--pcap', 'link.pcap'], { cwd }),
  ]);
  const paths = [fileOf('budget.json', [stdout]), join(cwd, 'mc'), join(cwd, 'link.pcap')];
  const { page, problems, figure } = await openReport(context, paths);
  const [total] = (await readPlot(figure('Sources of TE'))).runs('bars c0').slice(-1);
  expect(total.at(-1)[0]).toBeCloseTo(JSON.parse(stdout).totalSdNs, 1);
  const [deviations] = (await readPlot(figure('Mean and deviation against hop'))).runs('line c0');
  const hops = readJson(cwd, 'mc', 'summary.json').hops;
  expect(deviations).toEqual(hops.map(({ hop, sdNs }) => [expect.closeTo(hop, 1), expect.closeTo(sdNs, 1)]));
  for (const [, delayNs] of (await readPlot(figure('Delay over time'))).runs('line c0').flat()) {
    expect(Math.abs(delayNs - 500)).toBeLessThan(40);
  }
  await expectFitForPhone(page);
  expect(problems).toEqual([]);

  const results = async (limits) =>
    (await loadInputs(paths.slice(0, 2), { limits })).map(({ sections: [{ judgements }] }) => gradeOf(...judgements));
  expect([await results({ te: 5 }), await results({ clock: 1e6 })]).toEqual([
    ['missed', 'missed'],
    ['unknown', 'unknown'],
  ]);
});

test('a mask is never taken as met by results that have no samples to judge', async () => {
  const [{ sections }] = await loadInputs([join(fixtureDir, 'sweep')], { masks: [maskOf(1e6)] });
  expect(sections[0].judgements.filter(({ asked }) => asked)).toMatchObject([{ rulings: [{ result: 'unknown' }] }]);
});
