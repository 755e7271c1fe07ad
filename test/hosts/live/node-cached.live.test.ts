// .ci/run installs Node 20.19.6 and 20.20.2, and names them in PTPEMU_TWO_NODES.
import { cpSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { v8FlagsFor } from '../../../src/hosts/live/v8-flags.ts';
import { packagePath } from '../../../src/support/package-path.ts';
import { scratchDir } from '../../support/cli.ts';

test.for([
  ['first', (nodes) => nodes],
  ['second', (nodes) => nodes.toReversed()],
])('a package that the %s of two versions of Node built runs live on the other', async ([, order], context) => {
  const [builder, runner] = order(process.env.PTPEMU_TWO_NODES?.split(delimiter) ?? []);
  if (!runner) context.skip('needs PTPEMU_TWO_NODES, the paths of two versions of node that share a version of V8');
  const print = async (node, code) => (await execa(node, ['--print', code])).stdout;
  expect(await print(builder, 'process.version')).not.toBe(await print(runner, 'process.version'));
  expect(await print(builder, 'v8.cachedDataVersionTag()')).toBe(await print(runner, 'v8.cachedDataVersionTag()'));

  const cwd = scratchDir();
  for (const name of ['package.json', 'dist', 'scenarios'])
    cpSync(packagePath(name), join(cwd, name), { recursive: true });
  symlinkSync(packagePath('node_modules'), join(cwd, 'node_modules'));
  await execa(builder, [...v8FlagsFor(1), 'dist/node-cached.cjs', '--write-cache'], { cwd });
  const flags = ['--hops', '1', '--duration', '3s', '--settle', '1s', '--speed', '5', '--port', '0', '--json'];
  const { stdout, stderr } = await execa(runner, ['dist/cli.js', 'run', ...flags], { cwd });
  expect(stderr).not.toContain('Restarting');
  expect(JSON.parse(stdout).hops[0].samples).toBeGreaterThan(10);
});
