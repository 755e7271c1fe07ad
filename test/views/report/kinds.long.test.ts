// What must hold for every kind of input.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { JSDOM } from 'jsdom';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadMask } from '../../../src/analyze/masks.ts';
import { MEASURES } from '../../../src/results/measures.ts';
import { loadInputs } from '../../../src/views/report/inputs.ts';
import { reportPage } from '../../../src/views/report/page.ts';
import { fixtureDir } from '../../results/support.ts';
import { ptpemu } from '../../support/cli.ts';

const cwd = mkdtempSync(join(tmpdir(), 'ptpemu-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const CELL = {
  topology: [{ line: ['plc', 'switch', 'drive-1..2'] }],
  duration: '16s',
};
const FAULTS = [
  { at: '12s', type: 'cut', link: ['drive-1', 'drive-2'] },
  { at: '13s', type: 'phase-step', node: 'switch', step: '5us' },
];
const COMMANDS = {
  run: 'simulate faulty.json',
  study: 'simulate faulty.json --replications 2 --workers 1',
  sweep: 'simulate faulty.json --sweep faults.1.node=1,2 --workers 1',
  budget: 'budget cell.json --runs 200 --workers 1',
  montecarlo: 'montecarlo cell.json --runs 200 --workers 1',
  failures: 'failures cell.json --workers 1 --settle 4s --at 5s --duration 8s',
  bench: 'characterize cell.json --node switch,drive-1',
};

beforeAll(async () => {
  writeFileSync(join(cwd, 'cell.json'), JSON.stringify(CELL));
  writeFileSync(
    join(cwd, 'faulty.json'),
    JSON.stringify({ ...CELL, nodes: { plc: { timeSource: {} } }, faults: FAULTS }),
  );
  const lines = Array.from(
    { length: 200 },
    (_, s) => `ptp4l[${s}.000]: master offset ${s % 7} s2 freq 0 path delay 5\n`,
  );
  writeFileSync(join(cwd, 'log'), lines.join(''));
  for (const [out, command] of Object.entries(COMMANDS)) {
    const { exitCode, stderr } = await ptpemu([...command.split(' '), '--out', out], { cwd });
    expect(exitCode, stderr).toBeLessThan(2);
  }
}, 240_000);

const mask = loadMask('g8271.1-max-te');
const pageOf = async (name, options = {}) => JSDOM.fragment(reportPage(await loadInputs([join(cwd, name)], options)));

test.each(['run', 'study', 'sweep', 'budget', 'montecarlo'])(
  'the report of a named %s has no node by number',
  async (name) => {
    const page = await pageOf(name, { masks: [mask], limits: { te: 1, apart: 1, absolute: 1 } });
    // The plots' data stay, as they hold what is shown when a mark is pointed at.
    for (const code of page.querySelectorAll('style, script:not([type]), pre')) code.remove();
    const text = [...page.querySelectorAll('*')]
      .flatMap(({ childNodes }) => [...childNodes].flatMap(({ data }) => data ?? []))
      .join('\n');
    expect(text).toMatch(name === 'run' ? /run, analyzed[\s\S]*node drive-1 TE/ : /node drive-\d/);
    expect(text.match(/.*\b(node|link|grandmaster)s? \d.*/gi)).toBeNull();
    const cells = [...page.querySelectorAll('table')].flatMap(({ rows: [header, ...rows] }) => {
      const column = [...header.cells].findIndex(({ textContent }) => textContent === 'node');
      return rows.flatMap(({ cells }) => cells[column]?.textContent ?? []);
    });
    expect(cells.filter((cell) => /^\d+$/.test(cell))).toEqual([]);
  },
);

const fixtures = dirname(fixtureDir);
const released = readdirSync(fixtures, { recursive: true }).filter((path) => path.endsWith('summary.json'));

test.each([...Object.keys(COMMANDS), ...released])('%s rules on every limit and mask that is given', async (name) => {
  const path = join(name in COMMANDS ? cwd : fixtures, name);
  const limits = Object.fromEntries(MEASURES.map((measure, i) => [measure, 701 + i]));
  const [{ sections, sentence }] = await loadInputs([path], { limits, masks: [mask] });
  const titlesOf = ({ judgements }) =>
    judgements.flatMap(({ asked, rulings }) => (asked ? rulings.map(({ title }) => title) : []));
  // A run's mask is in the column beside it.
  const cases = sections.at(-1).label.endsWith(', analyzed') ? [sections.flatMap(titlesOf)] : sections.map(titlesOf);
  for (const titles of cases)
    for (const given of [...Object.values(limits).map((ns) => `${ns}ns`), mask.name])
      expect(titles.join()).toContain(given);
  expect(sentence).toBeUndefined();
});

test("a search's answer does not stand for the verdict on another limit", async () => {
  const sentenceOf = async (options) => (await loadInputs([join(fixtures, 'f5b37f8', 'find')], options))[0].sentence;
  expect([await sentenceOf({}), await sentenceOf({ limits: { te: 1 } })]).toEqual([expect.any(String), undefined]);
});

test('a budget that meets one limit does not pass with another that it cannot judge', async () => {
  const report = (...more) => ptpemu(['report', 'budget', '--limit', '1ms', ...more], { cwd });
  expect((await report()).exitCode).toBe(0);
  expect(await report('--limit', 'absolute=1us')).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/Limit of 1us on absolute error cannot be judged/),
  });
});

test('a measurement refuses a limit that only a run can have, or beside a run says that it was not held to it', async () => {
  const paths = [join(cwd, 'log'), join(cwd, 'run')];
  await expect(loadInputs(paths.slice(0, 1), { limits: { te: 50, clock: 9 } })).rejects.toThrow(
    /clock= judges only a run/,
  );
  const warnings = ['A measurement cannot be held to 9ns on clock error.'];
  const logWith = async (limits) => (await loadInputs(paths, { limits }))[0].sections[0];
  expect(await logWith({ te: 50, clock: 9 })).toMatchObject({
    warnings,
    judgements: [{ rulings: [{ result: 'met' }] }],
  });
  expect(await logWith({ clock: 9 })).toMatchObject({ warnings, judgements: [] });
});

test.each([{}, { limits: { te: 1 } }])(
  'of devices that nothing ranks, none is called the worst (%j)',
  async (options) => {
    const { textContent } = (await pageOf('bench', options)).querySelector('.front');
    expect(textContent).toMatch(/The cases.*switch.*drive-1/s);
    expect(textContent).not.toMatch(/worst|closest/i);
  },
);

test('where the error against true time decides, the first screen gives that, and a sweep plots it', async () => {
  const options = { limits: { absolute: 1 } };
  expect((await pageOf('run', options)).querySelector('.cases').textContent).toMatch(
    /^The worst clock.*against true time/,
  );
  const [{ plots, sections }] = await loadInputs([join(cwd, 'sweep')], options);
  expect(plots[0].title).toMatch(/largest absolute error against/);
  expect(sections[0].headlines[0]).toMatch(/^max\|absolute error\|/);
});
