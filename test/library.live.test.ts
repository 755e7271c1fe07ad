import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const page = readFileSync(resolve(root, 'docs/reference/library.md'), 'utf8');
const examples = [...page.matchAll(/^## (.+)\n+```js\n([^`]*(?:`[^`]+)*?)```/gm)].map(([, title, code]) => [
  title,
  code,
]);

test('every example of the manual is found', () => {
  expect(examples).toHaveLength(page.match(/```js/g).length);
});

// Inside the package, `ptpemu` resolves through its own exports, as it does for a user.
test.each(examples)('the example "%s" runs', async (_, code) => {
  const { stderr, exitCode } = await execa(process.execPath, ['--input-type=module'], {
    cwd: root,
    input: code,
    reject: false,
  });
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
});

test('the library exports only what the manual lists', async () => {
  const listed = [...page.split('\n## ')[0].matchAll(/^\| `(\w+)/gm)].map(([, name]) => name);
  expect(Object.keys(await import('../src/index.ts')).sort()).toEqual(listed.sort());
});
