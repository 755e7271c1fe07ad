import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { v8FlagsFor } from '../../src/live/v8-flags.ts';

test('the image starts a range of nodes, and a single one, with the flags that run gives them', () => {
  const script = readFileSync(new URL('../../docker/entrypoint.sh', import.meta.url), 'utf8');
  const flags = [...script.matchAll(/exec node (.*) \/app\/dist\/node\.cjs/g)].map(([, text]) => text.split(' '));
  expect(flags).toEqual([v8FlagsFor(100), v8FlagsFor(1)]);
});
