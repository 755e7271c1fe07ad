import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { released } from './support-commands.ts';

describe('--junit', () => {
  const SHORT = ['--hops', '1', '--duration', '15s'];
  async function junitOf(args) {
    const path = join(scratchDir(), 'new', 'junit.xml');
    const { exitCode } = await ptpemu([...args, '--junit', path]);
    const { document } = new JSDOM(readFileSync(path, 'utf8'), { contentType: 'text/xml' }).window;
    const cases = [...document.querySelectorAll('testcase')];
    return [exitCode, ...cases.map((each) => `${each.getAttribute('name')} ${each.firstElementChild.tagName}`)];
  }

  test.each([
    [
      ['simulate', ...SHORT, '--limit', '1us', '--limit', 'clock=1ns'],
      [1, 'Limit of 1us system-out', 'Limit of 1ns on clock error failure'],
    ],
    [
      ['simulate', ...SHORT, '--limit', '1us', '--sweep', 'name=a<b&c,d'],
      [0, 'name=a<b&c: Limit of 1us system-out', 'name=d: Limit of 1us system-out'],
    ],
    [
      ['simulate', ...SHORT],
      [0, 'verdict skipped'],
    ],
    [
      ['simulate', '--limit', '1xs'],
      [2, 'verdict error'],
    ],
    [
      ['simulate', 'no-such-preset', '--limit', '1us'],
      [2, 'verdict error'],
    ],
    [
      ['montecarlo', '--runs', '1', '--limit', '1us'],
      [1, 'Limit of 1us error'],
    ],
    [
      ['budget', ...SHORT, '--runs', '100', '--limit', '1us'],
      [0, 'Limit of 1us system-out'],
    ],
    [
      ['report', released('run'), '--limit', '1ns', '--out', '-'],
      [1, 'run: Limit of 1ns failure'],
    ],
  ])('%j', async (args, expected) => {
    expect(await junitOf(args)).toEqual(expected);
  });

  test('replaces no file of another kind', async () => {
    const path = join(scratchDir(), 'scenario.yaml');
    writeFileSync(path, 'hops: 1\n');
    expect((await ptpemu(['simulate', '--junit', path])).exitCode).toBe(2);
    expect(readFileSync(path, 'utf8')).toBe('hops: 1\n');
  });
});
