import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadInputs } from '../../../../src/views/report/inputs.ts';
import { gradeOf } from '../../../../src/views/report/section.ts';
import { ptpemu } from '../../../support/cli.ts';
import { gradesIn } from '../../picture/support.ts';
import { useReports } from '../support.ts';

const open = useReports();
const [TAG, DRIVE] = ['<img src=x>', '第二工場のサーボ'];
const dir = mkdtempSync(join(tmpdir(), 'ptpemu-'));
const [whole, shard] = [join(dir, 'whole'), join(dir, 'shard')];
afterAll(() => rmSync(dir, { recursive: true }));

// With fixed roles, the triangle's third link carries nothing. The drive hangs on a spur.
beforeAll(async () => {
  const topology = [
    ['plc', 'left'],
    ['plc', TAG],
    ['left', TAG],
    ['left', DRIVE],
  ].map((link) => ({ link }));
  const path = join(dir, 'cell.json');
  writeFileSync(path, JSON.stringify({ topology, roles: 'configured', grandmaster: 'plc', limit: '1us' }));
  const command = ['failures', path, '--workers', '1', '--settle', '4s', '--at', '5s', '--duration', '10s', '--out'];
  await ptpemu([...command, whole]);
  await ptpemu([...command, shard, '--shard', '1/4']);
});

const sectionOf = async (path, options = {}) => (await loadInputs([path], options))[0].sections[0];

test('each link and node is graded by its own failure, and those that isolate nodes are told apart', async () => {
  expect(gradesIn((await sectionOf(whole)).front.picture())).toEqual({
    'cut plc to left': 'over',
    [`cut plc to ${TAG}`]: 'over',
    [`cut left to ${TAG}`]: 'within',
    [`cut left to ${DRIVE}`]: 'within isolates',
    'stop plc': 'over isolates',
    'stop left': 'within isolates',
    [`stop ${TAG}`]: 'within',
    [`stop ${DRIVE}`]: 'within',
  });
});

test('the cases of other shards are unknown', async () => {
  const { front, judgements } = await sectionOf(shard);
  expect(Object.values(gradesIn(front.picture())).filter((grade) => grade.startsWith('unsure')).length).toBeGreaterThan(
    5,
  );
  expect(gradeOf(...judgements)).not.toBe('met');
});

test('its own limit sets the exit status, and another limit is not judged from its verdicts', async () => {
  const report = (limit) => ptpemu(['report', whole, '--limit', limit, '--out', join(dir, 'report.html')]);
  const [own, other] = [await report('1us'), await report('1s')];
  expect([own.exitCode, own.stdout]).toEqual([1, expect.stringContaining('under 8 single failures missed')]);
  expect([other.exitCode, other.stdout]).toEqual([1, expect.stringContaining('Limit of 1s cannot be judged')]);
  const { front } = await sectionOf(whole, { limits: { te: 1e9 } });
  expect([front.sentence, front.picture, front.worst]).toEqual([undefined, undefined, undefined]);
});

test('the first screen holds it all, and names stay text that can be read, on a phone too', async (context) => {
  const { page, problems } = await open(context, [whole], {}, { viewport: { width: 1366, height: 768 } });
  const front = page.locator('.front');
  const { y, height } = await front.boundingBox();
  expect(y + height).toBeLessThan(768);
  expect(await front.innerText()).toMatch(/missed.*misses 1us on TE under 3 of 8 single failures/s);
  expect(await front.locator('tr', { hasText: 'cut plc to left' }).innerText()).toMatch(/missed.*2\sstranded/s);
  expect(await front.innerText()).toContain(`This can happen to node ${DRIVE}.`);
  for (const width of [1366, 360]) {
    await page.setViewportSize({ width, height: 768 });
    const picture = page.locator('.network > svg:visible');
    expect(await picture.locator('text').allTextContents()).toEqual(['plc', 'left', TAG, DRIVE]);
    expect(await picture.evaluate((svg) => svg.getScreenCTM().a)).toBeGreaterThan(0.9);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
  expect([await page.locator('img').count(), problems]).toEqual([0, []]);
});
