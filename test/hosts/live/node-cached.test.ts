import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { v8FlagsFor } from '../../../src/hosts/live/v8-flags.ts';
import { cliPath, scratchDir } from '../../support/cli.ts';

/** Prints whether V8 turned the cache down. */
const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(...args) { super(...args); console.log('rejected:', this.cachedDataRejected); }
};`;

async function start(flags, files = ['node.cjs', 'node-cached.cjs', 'node.cache'], preamble = '') {
  const cwd = scratchDir();
  for (const file of files) cpSync(join(dirname(cliPath), file), join(cwd, file));
  writeFileSync(join(cwd, 'spy.cjs'), preamble + SPY);
  return (await execa(process.execPath, [...flags, '-r', './spy.cjs', 'node-cached.cjs', '--help'], { cwd })).stdout;
}

test("V8 takes the build's bytecode under the flags of a small process", async () => {
  expect(await start(v8FlagsFor(1))).toMatch(/^rejected: false\nUsage: ptpemu node/);
});

test('a node starts all the same under other flags, or with no cache', async () => {
  expect(await start(v8FlagsFor(100))).toMatch(/^rejected: true\nUsage: ptpemu node/);
  expect(await start([], ['node.cjs', 'node-cached.cjs'])).toMatch(/^rejected: undefined\nUsage: ptpemu node/);
});

test.each([
  ['versions', '{ ...process.versions, node: "20.0.0" }'],
  ['config', '{}'],
  ['execPath', '__filename'],
])('a build of Node with another process.%s is not given the bytecode', async (key, value) => {
  const preamble = `Object.defineProperty(process, '${key}', { value: ${value} });`;
  expect(await start(v8FlagsFor(1), undefined, preamble)).toMatch(/^rejected: undefined\nUsage: ptpemu node/);
});
