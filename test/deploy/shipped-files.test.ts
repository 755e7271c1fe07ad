import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/support/package-path.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';

const read = (...parts) => readFileSync(packagePath(...parts), 'utf8');

test("all that a command reads from the package is in npm's files, a stack's folder and the image's context", async () => {
  const sources = readdirSync(packagePath('src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  const named = sources.flatMap((file) =>
    [...read('src', file).matchAll(/packagePath\(['`]([\w.]+)/g)].map(([, name]) => name),
  );
  expect(named).toContain('masks');
  const out = scratchDir();
  await ptpemu(['compose', '--hops', '1', '--out', out], { reject: true });
  const copied = readdirSync(out).filter((name) => !['compose.yaml', 'scenario.json'].includes(name));
  expect(copied).toEqual(expect.arrayContaining(named));
  expect(['package.json', ...JSON.parse(read('package.json')).files]).toEqual(expect.arrayContaining(copied));
  const context = readFileSync(join(out, '.dockerignore'), 'utf8').split('\n');
  expect(context).toEqual(expect.arrayContaining(copied.map((name) => `!${name}`)));
});
