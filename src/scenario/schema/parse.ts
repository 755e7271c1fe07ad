// Validates a document against a schema, and words the errors for the user.
import type * as z from 'zod';
import { InputError } from '../../support/errors.ts';
import { escaped } from '../../support/refusal.ts';

type Issue = z.core.$ZodIssue;

const MAX_REPORTED = 5;

/** The value is not of this branch's kind at all, so the branch's errors would only mislead. */
const isOtherKind = (issues: readonly Issue[]): boolean =>
  issues.some(({ path, code }) => path.length === 0 && (code === 'invalid_type' || code === 'invalid_value'));

function linesOf(issue: Issue, parent: readonly PropertyKey[]): string[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'invalid_union') {
    const [meant] = issue.errors.filter((issues) => !isOtherKind(issues));
    if (meant) return meant.flatMap((inner) => linesOf(inner, path));
  }
  if (issue.code === 'unrecognized_keys') path.push(String(issue.keys[0]).slice(0, 80));
  return [path.length > 0 ? `${escaped(path.join('.'))}: ${issue.message}` : issue.message];
}

/** Throws an InputError with a line for each wrong key, named as `--set` names it. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, input: unknown, key?: string): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const all = new Set(result.error.issues.flatMap((issue) => linesOf(issue, key ? [key] : [])));
  // A mistyped key also shows as a missing one, and the first says more.
  const lines = [...all].sort((a, b) => Number(b.includes(': unknown key')) - Number(a.includes(': unknown key')));
  const more = lines.length > MAX_REPORTED ? [`and ${lines.length - MAX_REPORTED} more`] : [];
  throw new InputError([...lines.slice(0, MAX_REPORTED), ...more].join('\n'));
}
