import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/support/package-path.ts';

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
