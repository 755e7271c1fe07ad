// The default addresses of a live run, and the parsers of its port and speed flags.
import { badFlag, parseWhole } from '../../support/refusal.ts';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 9319;
export const DEFAULT_CONTROL_PORT = 9320;

export const parsePort = (given: string | number, flag: string): number => parseWhole(given, flag, 0, 65_535);

/** Seconds of model time in a second of wall time. `auto` is 1, or as near to it as the host manages. */
export type Speed = number | 'auto';

export function parseSpeed(given: string | number): Speed {
  if (given === 'auto') return given;
  const speed = Number(given);
  if (speed >= 0.001 && speed <= 1000) return speed;
  throw badFlag('--speed', 'auto, or a number from 0.001 to 1000, such as 0.5', given);
}
