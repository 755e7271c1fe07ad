import { readFileSync } from 'node:fs';
import type { z } from 'zod';
import { decode } from '../../formats/text/decode.ts';
import { FORMAT_VERSION } from '../../scenario/limits.ts';
import { InputError, messageOf } from '../../support/errors.ts';
import { printable } from '../../support/text.ts';

/** Reads a JSON file that ptpemu wrote, in this format version or an earlier one. */
export function readVersioned<T>(path: string, schema: z.ZodType<T>): T {
  let document: { formatVersion?: unknown; mode?: unknown };
  try {
    document = Object(JSON.parse(decode(readFileSync(path))));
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
  if (typeof document.mode === 'string' && error.issues.some((issue) => issue.path.join() === 'mode')) {
    throw new InputError(printable(`${path} holds results of the mode "${document.mode}", which cannot be used here`));
  }
  throw new InputError(`${path} is damaged at ${error.issues[0]?.path.join('.')}: ${error.issues[0]?.message}`);
}
