import { InputError } from '../errors.ts';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 9319;
export const DEFAULT_CONTROL_PORT = 9320;

export const badFlag = (flag: string, expected: string, given: unknown): InputError =>
  new InputError(`${flag}: expected ${expected}, got ${JSON.stringify(String(given))}`);

export function parseWhole(given: string | number, flag: string, min: number, max: number): number {
  const value = /^\d+$/.test(String(given).trim()) ? Number(given) : Number.NaN;
  if (value >= min && value <= max) return value;
  throw badFlag(flag, `a whole number from ${min} to ${max}`, given);
}

export const parsePort = (given: string | number, flag: string): number => parseWhole(given, flag, 0, 65_535);

export function parseSpeed(given: string | number): number {
  const speed = Number(given);
  if (speed >= 0.001 && speed <= 1000) return speed;
  throw badFlag('--speed', 'a number from 0.001 to 1000, such as 0.5', given);
}
