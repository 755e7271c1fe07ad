import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { InputError } from '../../src/support/errors.ts';
import { scratchDir } from '../support/cli.ts';

export const networkOf = (source, ...set) => compile(loadScenario(source, { set }));

/** Writes the files to a new folder, and gives the path of the first. */
export function saved(files) {
  const dir = scratchDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
  return join(dir, Object.keys(files)[0]);
}

/** The message of the InputError that the action must throw. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return expect.unreachable('it was accepted');
}

export const utf16le = (text) => Buffer.from(text, 'utf16le');
export const utf16be = (text) => utf16le(text).swap16();
export const constant = (value) => ({ kind: 'constant', value });
