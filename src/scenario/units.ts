// Parses and formats quantities with units, such as 125ms or 50ppm.
import { mismatch, plainText, refuse } from '../support/refusal.ts';

/** A unit is `factor` × 10^`power` of the base unit. Powers of ten shift the decimal text, so they round nothing. */
type Scale = readonly [power: number, factor?: number];

export interface Dimension {
  readonly noun: string;
  readonly example: string;
  readonly units: Readonly<Record<string, Scale>>;
  /** The one spelling of a value in the base unit. It parses to exactly that value. */
  format(value: number): string;
}

const QUANTITY = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:[eE]([-+]?\d{1,3}))? ?(\S*)$/;

const scaled = (digits: string, exponent: number, [power, factor = 1]: Scale): number =>
  Number(`${digits}e${exponent + power}`) * factor + 0;

const scaleOf = ({ units }: Dimension, unit: string): Scale | undefined =>
  Object.hasOwn(units, unit) ? units[unit] : undefined;

/** Parses a quantity into the base unit, or gives NaN. Only zero needs no unit, and not for a temperature. */
export function amountOf(dimension: Dimension, text: string): number {
  const [, digits, exponent = '0', unit = ''] = (text.length < 100 && QUANTITY.exec(plainText(text))) || [];
  if (digits === undefined) return Number.NaN;
  if (unit === '' && Number(digits) === 0 && dimension !== TEMPERATURE) return 0;
  const scale = scaleOf(dimension, unit);
  const value = scale ? scaled(digits, Number(exponent), scale) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

export const expectedOf = ({ noun, example }: Dimension): string => `${noun} with a unit, such as ${example}`;

const WHOLE_UNITS = [
  ['y', 31_557_600e9, 1],
  ['d', 86_400e9, 1],
  ['h', 3600e9, 1],
  ['min', 60e9, 10],
] as const;

/** Exact: parsing the text gives the same number. */
export function formatDuration(ns: number): string {
  const sign = ns < 0 ? '-' : '';
  const size = Math.abs(ns);
  for (const [unit, unitNs, least] of WHOLE_UNITS) {
    if (size >= least * unitNs && size % unitNs === 0) return `${ns / unitNs}${unit}`;
  }
  if (size < 1e3 || !(size < 1e21)) return `${ns}ns`;
  const [unit, power] = size < 1e6 ? ['us', 3] : size < 1e9 ? ['ms', 6] : ['s', 9];
  const [whole = '', fraction = ''] = String(size).split('.');
  const decimals = (whole.slice(-power) + fraction).replace(/0+$/, '');
  return `${sign}${whole.slice(0, -power)}${decimals && `.${decimals}`}${unit}`;
}

/** The base unit is ns. A year is 365.25 days. */
export const TIME: Dimension = {
  noun: 'a time',
  example: '125ms (ps, ns, us, ms, s, min, h, d or y)',
  units: {
    ps: [-3],
    ns: [0],
    us: [3],
    ms: [6],
    s: [9],
    min: [9, 60],
    h: [9, 3600],
    d: [9, 86_400],
    y: [9, 31_557_600],
  },
  format: formatDuration,
};

function dimension(noun: string, sample: number, base: string, others: Dimension['units'] = {}): Dimension {
  return { noun, example: `${sample}${base}`, units: { [base]: [0], ...others }, format: (value) => `${value}${base}` };
}

export const FREQUENCY_OFFSET = dimension('a frequency offset', 50, 'ppm', { ppb: [-3] });
export const DRIFT = dimension('a frequency drift', 3, 'ppm/s', { 'ppb/s': [-3] });
export const TEMPERATURE = dimension('a temperature', 25, 'C', { '°C': [0], degC: [0] });
export const HEATING_RATE = dimension('a rate of heating', 3, 'K/s', { 'C/s': [0], '°C/s': [0], 'K/min': [0, 1 / 60] });
export const SENSITIVITY = dimension('a sensitivity', 1, 'ppm/K', { 'ppm/C': [0], 'ppm/°C': [0], 'ppb/K': [-3] });
export const BANDWIDTH = dimension('a bandwidth', 1, 'Hz', { mHz: [-3] });
export const LENGTH = dimension('a length', 60, 'm', { cm: [-2], km: [3], ft: [0, 0.3048] });
export const PEAKING = dimension('a gain peaking', 2.2, 'dB');
export const PERCENTAGE = dimension('a probability', 1, '%', { '%': [-2] });
export const LOAD: Dimension = {
  noun: 'a load',
  example: '60%',
  units: { '%': [-2] },
  format: (share) => `${Number((100 * share).toPrecision(12))}%`,
};

export const BIT_RATE: Dimension = {
  noun: 'a bit rate',
  example: '100Mbit/s or 1Gbit/s',
  units: { 'Mbit/s': [6], 'Gbit/s': [9], 'Mb/s': [6], 'Gb/s': [9], Mbps: [6], Gbps: [9] },
  format: (bitsPerS) => (bitsPerS < 1e9 ? `${bitsPerS / 1e6}Mbit/s` : `${bitsPerS / 1e9}Gbit/s`),
};

/** Text that the schema has already checked. */
export const nsOf = (text: string): number => amountOf(TIME, text);

/** Throws an InputError that names `key`. The result may be negative, or a fraction of a nanosecond. */
export function parseDurationNs(text: string, key: string): number {
  const ns = amountOf(TIME, String(text));
  return Number.isNaN(ns) ? refuse(key, mismatch(expectedOf(TIME), text)) : ns;
}
