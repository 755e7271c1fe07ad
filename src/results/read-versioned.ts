import { readFileSync } from 'node:fs';
import type { z } from 'zod';
import { InputError, messageOf } from '../errors.ts';
import { encodingOf } from '../scenario/files/text-file.ts';
import { FORMAT_VERSION } from '../scenario/limits.ts';
import { printable } from './text.ts';

/** Reads a JSON file that ptpemu wrote, in this format version or an earlier one. */
export function readVersioned<T>(path: string, schema: z.ZodType<T>): T {
  let document: { formatVersion?: unknown; mode?: unknown };
  try {
    const bytes = readFileSync(path);
    document = Object(JSON.parse(new TextDecoder(encodingOf(bytes)).decode(bytes)));
  } catch (error) {
    throw new InputError(printable(`cannot read ${path} as JSON: ${messageOf(error)}`));
  }
  const { formatVersion } = document;
  if (typeof formatVersion !== 'number') {
    throw new InputError(`${path} was not written by ptpemu: it has no number as its formatVersion`);
  }
  if (formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${path} has formatVersion ${formatVersion}, and this ptpemu reads up to ${FORMAT_VERSION}. Use a newer ptpemu.`,
    );
  }
  const { data, error } = schema.safeParse(document);
  if (!error) return data;
  if (document.mode === 'montecarlo')
    throw new InputError(`${path} is from Monte Carlo runs: expected a run or a study`);
  throw new InputError(`${path} is damaged at ${error.issues[0]?.path.join('.')}: ${error.issues[0]?.message}`);
}
