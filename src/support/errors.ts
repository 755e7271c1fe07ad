// The errors that end a command with a message and an exit status.

/** Something that the user gave is wrong. The message names it, what was given and what was expected. Exit status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A file that cannot be read any further. What came before may still be of use. */
export class DamagedError extends InputError {}

/** A run could not go on, for a cause that the message explains, such as a full disk. Exit status 1. */
export class RunError extends Error {
  override readonly name = 'RunError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The system's code for an error, such as `EADDRINUSE`. */
export const codeOf = (error: unknown): string | undefined =>
  error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;

/** The result, or undefined in place of an InputError. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export const isDiskFull = (error: unknown): boolean => codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT';

export const writeFailure = (path: string, error: unknown, outcome = ''): RunError =>
  new RunError(`cannot write ${path}: ${isDiskFull(error) ? 'the disk is full' : messageOf(error)}${outcome}`, {
    cause: error,
  });
