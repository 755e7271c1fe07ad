// How the live views write times and states.
const UNITS = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'µs'],
  [1, 'ns'],
] as const;

/** The largest unit that is no larger than the time, as its size in ns and its name. Undefined below 1 ns. */
export const timeUnitOf = (ns: number) => UNITS.find(([size]) => Math.abs(ns) >= size);

/** To three figures. */
export function briefNs(ns: number | null | undefined): string {
  if (ns === undefined || ns === null || !Number.isFinite(ns)) return '–';
  // 999.6 ns rounds up to the next unit.
  const [size, unit] = timeUnitOf(ns / 0.9995) ?? UNITS[3];
  const value = ns / size;
  const digits = Math.abs(value) >= 99.95 ? 0 : Math.abs(value) >= 9.995 || size === 1 ? 1 : 2;
  return `${Number(value.toFixed(digits)) === 0 ? '0' : value.toFixed(digits)} ${unit}`;
}

export const briefSeconds = (seconds: number | null | undefined): string => briefNs((seconds ?? NaN) * 1e9);

/** As `--batch` takes it. */
export const batchName = (batchS: number): string => `batch ${Number((batchS * 1000).toFixed(3))} ms`;

/** Ends a phrase about one domain of several. */
export const inDomain = (domain: number | undefined): string => (domain === undefined ? '' : ` in domain ${domain}`);

/** Such as "out of sync". */
export const stateName = (state: string): string => state.replaceAll('-', ' ');

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
