import { InputError } from './errors.ts';

export const badFlag = (flag: string, expected: string, given: unknown): InputError =>
  new InputError(`${flag}: expected ${expected}, got ${JSON.stringify(String(given))}`);

export function parseWhole(given: string | number, flag: string, min: number, max: number): number {
  const value = /^\d+$/.test(String(given).trim()) ? Number(given) : Number.NaN;
  if (value >= min && value <= max) return value;
  throw badFlag(flag, `a whole number from ${min} to ${max}`, given);
}
