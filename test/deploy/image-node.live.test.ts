// The image runs a newer Node than the tests do. .ci/run installs it, and names it in PTPEMU_IMAGE_NODE.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/support/package-path.ts';
import { cliPath, scratchDir } from '../support/cli.ts';

test("on the image's Node, simulate and a live run give the samples of this Node", async (context) => {
  const imageNode = process.env.PTPEMU_IMAGE_NODE;
  if (!imageNode) context.skip("needs PTPEMU_IMAGE_NODE, the path of the image's version of node");
  const { stdout: version } = await execa(imageNode, ['--print', 'process.versions.node']);
  expect(readFileSync(packagePath('docker', 'Dockerfile'), 'utf8')).toContain(`node:${version}-`);

  const rowsOf = async (node, ...command) => {
    const out = scratchDir();
    await execa(node, [cliPath, ...command, '--hops', '3', '--duration', '4s', '--settle', '2s', '--out', out]);
    return readFileSync(join(out, 'samples.csv'), 'utf8').split('\n').sort();
  };
  const expected = await rowsOf(process.execPath, 'simulate');
  expect(expected.length).toBeGreaterThan(60);
  expect(await rowsOf(imageNode, 'simulate')).toEqual(expected);
  expect(await rowsOf(imageNode, 'run', '--port', '0')).toEqual(expected);
});
