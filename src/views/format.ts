const UNITS = [
  [1e9, 's'],
  [1e6, 'ms'],
  [1e3, 'µs'],
  [1, 'ns'],
] as const;

/** The largest unit that the value holds once. */
const unitFor = (ns: number): readonly [number, string] =>
  UNITS.find(([size]) => Math.abs(ns) >= size * 0.9995) ?? UNITS[3];

/** To three figures, for a reader's glance. */
export function formatNs(ns: number | null | undefined): string {
  if (ns === undefined || ns === null || !Number.isFinite(ns)) return '–';
  const [size, unit] = unitFor(ns);
  const value = ns / size;
  const digits = Math.abs(value) >= 99.95 ? 0 : Math.abs(value) >= 9.995 || size === 1 ? 1 : 2;
  return `${Number(value.toFixed(digits)) === 0 ? '0' : value.toFixed(digits)} ${unit}`;
}

export const formatSeconds = (seconds: number | null | undefined): string => formatNs((seconds ?? NaN) * 1e9);

/** Ends a phrase about one domain of several. */
export const inDomain = (domain: number | undefined): string => (domain === undefined ? '' : ` in domain ${domain}`);
