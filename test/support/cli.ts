import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export const cliPath = resolve(import.meta.dirname, '../../dist/cli.js');

/** Runs the built command. A non-zero exit status is a result, not an exception. */
export const ptpemu = (args, options = {}) =>
  execa(process.execPath, [cliPath, ...args], { reject: false, ...options });

/** A folder that is removed when the current test ends. */
export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}
