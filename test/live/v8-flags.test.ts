import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { v8FlagsFor } from '../../src/live/v8-flags.ts';
import { scratchDir } from '../support/cli.ts';

const entrypoint = join(import.meta.dirname, '../../docker/entrypoint.sh');

test.for([
  ['--id 7', 1],
  ['--id 0-7 --monitor host-1:9320', 8],
  ['--monitor 10.0.0.1:9320 --id 0-8', 9],
  ['--id=100-599', 500],
])('the image starts `node %s` with the V8 flags that run gives as many nodes', async ([flags, nodes]) => {
  const bin = scratchDir();
  writeFileSync(join(bin, 'node'), '#!/bin/sh\necho "$@"\n', { mode: 0o755 });
  const { stdout } = await execa('/bin/sh', [entrypoint, 'node', ...flags.split(' ')], { env: { PATH: bin } });
  expect(stdout).toBe(`${v8FlagsFor(nodes).join(' ')} /app/dist/node.cjs ${flags}`);
});
