import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { packagePath } from '../src/support/package-path.ts';
import { scratchDir } from './support/cli.ts';

/** Where two paths part, each one's folder. Undefined if either is a file there. */
function siblingFolders(from, to) {
  const [a, b] = [from.split('/'), to.split('/')];
  const depth = a.findIndex((part, index) => part !== b[index]);
  if (depth < 0 || depth >= Math.min(a.length, b.length) - 1) return undefined;
  return [a, b].map((parts) => parts.slice(0, depth + 1).join('/'));
}

// biome.json says which folder may import which. It cannot see a pair that import each other within one of those.
test('no two folders import each other', () => {
  const imports = new Map();
  for (const file of readdirSync(packagePath('src'), { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    for (const [, path] of readFileSync(packagePath('src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)) {
      const folders = siblingFolders(file, join(dirname(file), path));
      if (folders) imports.set(folders.join(' '), `${file} imports ${path}`);
    }
  }
  expect(imports.has('device ptp')).toBe(true);
  const mutual = [...imports].filter(([pair]) => imports.has(pair.split(' ').reverse().join(' ')));
  expect(mutual.map(([, example]) => example)).toEqual([]);
});

test('the linter refuses an import from a layer above, and a cycle', async () => {
  const dir = scratchDir();
  for (const name of ['biome.json', 'scripts/lint']) cpSync(packagePath(name), join(dir, name), { recursive: true });
  const imports = {
    'wire/codec/a.ts': '../../support/errors.ts',
    'ptp/link/a.ts': '../../device/device.ts',
    'device/probe/a.ts': '../../ptp/link/link.ts',
    'formats/logs/a.ts': '../../scenario/model.ts',
    'scenario/a.ts': '../transport/udp.ts',
    'results/files/a.ts': '../../hosts/sim/simulate.ts',
    'hosts/sim/a.ts': '../../views/page/main.ts',
    'study/a.ts': '../views/report/page.ts',
    'cli/a.ts': './b.ts',
    'cli/b.ts': './a.ts',
  };
  for (const [file, path] of Object.entries(imports)) {
    mkdirSync(dirname(join(dir, 'src', file)), { recursive: true });
    writeFileSync(join(dir, 'src', file), `import type { X as Y } from '${path}';\nexport type X = Y[];\n`);
  }
  const biome = packagePath('node_modules', '.bin', 'biome');
  const { all } = await execa(biome, ['lint', '--vcs-enabled=false', 'src'], { cwd: dir, reject: false, all: true });
  const refused = [...all.matchAll(/src\/(\S+\.ts):1:\S+ \S*(noRestrictedImports|noImportCycles)/g)];
  expect(refused.map(([, file]) => file).sort()).toEqual(Object.keys(imports).sort());
});
