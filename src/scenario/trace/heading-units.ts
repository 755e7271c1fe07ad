import { oneOf, refuse, shown } from '../refusal.ts';

interface Units {
  /** The key that gives the unit when a heading does not. */
  readonly key: string;
  readonly fallback?: string;
  readonly byName: Readonly<Record<string, readonly [inHeading: RegExp, toBase: (value: number) => number]>>;
  /** Units that a heading might name, and that cannot be converted. */
  readonly foreign?: RegExp;
}

export const TIME_UNITS: Units = {
  key: 'timeUnit',
  fallback: 's',
  byName: {
    ns: [/^(ns|nanoseconds?)$/, (ns) => ns / 1e9],
    us: [/^(us|usec|microseconds?)$/, (us) => us / 1e6],
    ms: [/^(ms|msec|millis|milliseconds?)$/, (ms) => ms / 1e3],
    s: [/^(s|secs?|seconds?)$/, (s) => s],
    min: [/^(mins?|minutes?)$/, (minutes) => minutes * 60],
    h: [/^(h|hrs?|hours?)$/, (hours) => hours * 3600],
    d: [/^(d|days?|mjd)$/, (days) => days * 86_400],
  },
};

export const FREQUENCY_UNITS: Units = {
  key: 'unit',
  byName: {
    ppm: [/^ppm$/, (ppm) => ppm],
    ppb: [/^ppb$/, (ppb) => ppb / 1e3],
    fraction: [/^fraction(al)?$/, (fraction) => fraction * 1e6],
  },
};

export const TEMPERATURE_UNITS: Units = {
  key: 'unit',
  fallback: 'C',
  byName: {
    C: [/^(c|degc|celsius)$/, (celsius) => celsius],
    K: [/^(k|kelvin)$/, (kelvin) => kelvin - 273.15],
    F: [/^(f|degf|fahrenheit)$/, (fahrenheit) => (fahrenheit - 32) / 1.8],
  },
  foreign: /^(pp[mb]|[km]?hz)$/,
};

/** Converts a column to s, ppm or °C. The scenario's unit wins over the heading's. */
export function converterOf(units: Units, given: string | undefined, heading: string, path: string) {
  const words = heading
    .replace(/([a-z]{2})([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);
  const names = Object.keys(units.byName);
  const named = words.flatMap((word) => names.filter((name) => units.byName[name]?.[0].test(word))).at(-1);
  const isForeign = /[[(].*[\])]/.test(heading) || words.some((word) => units.foreign?.test(word));
  const toBase = units.byName[given ?? named ?? (isForeign ? '' : (units.fallback ?? ''))]?.[1];
  if (toBase) return toBase;
  const found =
    heading === '' ? 'there is no heading to give a unit' : `the heading ${shown(heading)} gives no known unit`;
  return refuse(path, `${found}. Set the trace's ${units.key} to ${oneOf(names)}`);
}
