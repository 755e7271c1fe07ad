export interface Axis {
  readonly label: string;
  /** `symlog` is linear near zero and logarithmic beyond `knee`, for both signs. By default, `linear`. */
  readonly scale?: 'linear' | 'log' | 'symlog';
  readonly knee?: number;
  /** Exact ends. By default they enclose the data, and zero too unless the scale is `log`. */
  readonly range?: readonly [number, number];
  readonly ticks?: readonly number[];
  /** Keeps ticks to whole numbers. */
  readonly whole?: boolean;
  readonly format?: (value: number) => string;
}

export interface Scale {
  /** From 0 at the axis's start to 1 at its end. Not finite for a value that the axis cannot show. */
  position(value: number): number;
  readonly ticks: readonly number[];
}

const TICKS = 7;

function linearScale({ range, whole }: Axis, min: number, max: number): Scale {
  const span = max - min || 1;
  const decade = 10 ** Math.floor(Math.log10(span / TICKS));
  const step = Math.max(whole ? 1 : 0, decade * ([1, 2, 5].find((factor) => span / (factor * decade) <= TICKS) ?? 10));
  const [low, high] = range
    ? [min, min + span]
    : [Math.floor(min / step) * step, Math.ceil((min + span) / step) * step];
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
  return { position: (value) => (value - low) / (high - low), ticks };
}

function decades(from: number, to: number, most: number): number[] {
  const step = Math.ceil((to - from + 1) / most);
  return Array.from({ length: to - from + 1 }, (_, i) => from + i)
    .filter((power) => power % step === 0)
    .map((power) => 10 ** power);
}

function logScale(min: number, max: number): Scale {
  const low = Math.floor(Math.log10(min));
  const high = Math.max(low + 1, Math.ceil(Math.log10(max)));
  const factors = high - low <= 2 ? [1, 2, 5] : [1];
  const ticks = decades(low, high, 8).flatMap((decade) => factors.map((factor) => factor * decade));
  const position = (value: number) => (Math.log10(value) - low) / (high - low);
  return { position, ticks: ticks.filter((tick) => position(tick) < 1.001) };
}

function symlogScale(knee: number, min: number, max: number): Scale {
  const warp = (value: number) => Math.asinh(value / knee);
  const [low, high] = [warp(Math.min(min, -knee)) - 0.3, warp(Math.max(max, knee)) + 0.3];
  const position = (value: number) => (warp(value) - low) / (high - low);
  const most = Math.max(2, (11 * Math.max(high, -low)) / (high - low));
  const sizes = decades(Math.ceil(Math.log10(knee)), Math.ceil(Math.log10(Math.max(max, -min, knee))), most);
  const ticks = sizes.flatMap((size) => [-size, size]).filter((tick) => Math.abs(position(tick) - position(0)) > 0.055);
  return { position, ticks: [0, ...ticks.filter((tick) => position(tick) >= 0 && position(tick) <= 1)] };
}

export function scaleOf(axis: Axis, values: readonly number[]): Scale {
  const isLog = axis.scale === 'log';
  const usable = values.filter((value) => Number.isFinite(value) && (!isLog || value > 0));
  const start = isLog ? (usable[0] ?? 1) : 0;
  const [min, max] = axis.range ?? [
    usable.reduce((a, b) => Math.min(a, b), start),
    usable.reduce((a, b) => Math.max(a, b), start),
  ];
  if (isLog) return logScale(min, max);
  if (axis.scale === 'symlog') return symlogScale(axis.knee ?? 1, min, max);
  const scale = linearScale(axis, min, max);
  return { ...scale, ticks: axis.ticks ?? scale.ticks };
}

export const plainTick = (value: number): string => `${Number(value.toPrecision(12))}`.replace('-', '−');

/** A tick for a value in ns, in the unit that suits it. */
export function timeTick(ns: number): string {
  const units = [
    [1e9, 's'],
    [1e6, 'ms'],
    [1e3, 'µs'],
    [1, 'ns'],
  ] as const;
  const [size, unit] = units.find(([size]) => Math.abs(ns) >= size * 0.999999) ?? [1e-3, 'ps'];
  return ns === 0 ? '0' : `${plainTick(ns / size)} ${unit}`;
}
