import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeEach } from 'vitest';
import { missing } from '../../support/needs.ts';
import { lacksDaemons } from '../../support/stack.ts';

/** Makes the file's tests need gcc and the guard. Its result compiles a program of this folder once, and gives its path. */
export function useCompiler(...daemons) {
  const reason = lacksDaemons(...daemons) ?? missing({ tools: ['gcc'] });
  const built = new Map();
  let dir;
  beforeEach((context) => void (reason && context.skip(reason)));
  afterAll(() => dir && rmSync(dir, { recursive: true }));
  return async (name, linking = 'dynamic') => {
    dir ??= mkdtempSync(join(tmpdir(), 'ptpemu-programs-'));
    const path = join(dir, `${name}-${linking}`);
    const flags = linking === 'static' ? ['-static'] : [];
    if (!built.has(path)) built.set(path, execa('gcc', [...flags, '-o', path, join(import.meta.dirname, `${name}.c`)]));
    await built.get(path);
    return path;
  };
}

/** The arguments of a short run whose node 1 is this command. */
export const withProgram = (command, duration = '2s') => [
  ...['--hops', '1', '--duration', duration, '--set', 'nodes.1.stack=own'],
  ...['--program', `own=${command.map((word) => word.replaceAll(' ', '\\ ')).join(' ')}`],
];
