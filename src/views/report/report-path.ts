import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../support/errors.ts';
import { GENERATOR } from './page.ts';

const statOf = (path: string) => {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
};

/** Where the report goes. It replaces an earlier report, an empty file, or an HTML file that --out names. */
export function reportPath(out: string | undefined): string {
  const path = out === undefined || statOf(out)?.isDirectory() ? join(out ?? '.', 'report.html') : out;
  if (path === '' || !statOf(dirname(path))?.isDirectory()) {
    throw new InputError(`--out: expected a file in a folder that exists, but got ${JSON.stringify(path)}`);
  }
  const old = statOf(path);
  if (!old) return path;
  const isPage = /\.html?$/i.test(path);
  const isOurs = () => old.size < 1e8 && readFileSync(path, 'latin1').includes(GENERATOR);
  if (old.isFile() && (old.size === 0 || (isPage && path === out) || isOurs())) return path;
  throw new InputError(`${path} exists and is not a report. Name another file with --out, or - for stdout.`);
}
