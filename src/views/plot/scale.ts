import type { Axis, Range } from './spec.ts';

export interface Scale {
  /** From 0 at the axis's start to 1 at its end. Not finite for a value that the axis cannot show. */
  position(value: number): number;
  valueAt(position: number): number;
  readonly ticks: readonly number[];
  /** Linear near zero and logarithmic beyond, for both signs. */
  readonly compressed?: boolean;
}

/** An axis is compressed when its largest value is this many times its knee. */
const DWARFING = 50;

function warped(warp: (value: number) => number, unwarp: (warped: number) => number, low: number, high: number) {
  return {
    position: (value: number) => (warp(value) - low) / (high - low),
    valueAt: (position: number) => unwarp(low + position * (high - low)),
  };
}

const same = (value: number) => value;
const shows = ({ position }: Pick<Scale, 'position'>, value: number) => Math.abs(position(value) - 0.5) < 0.500001;

function linearScale({ range, whole }: Axis, [min, max]: Range, mostTicks: number): Scale {
  const span = max - min || Math.abs(min) / 100 || 1;
  const decade = 10 ** Math.floor(Math.log10(span / mostTicks));
  const factor = [1, 2, 5].find((factor) => span / (factor * decade) <= mostTicks) ?? 10;
  const step = Math.max(whole ? 1 : 0, decade * factor);
  const [low, high] = range
    ? [min, min + span]
    : [Math.floor(min / step) * step, Math.ceil((min + span) / step) * step];
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
  return { ...warped(same, same, low, high), ticks };
}

function decades(from: number, to: number, most: number): number[] {
  const step = Math.max(1, Math.ceil((to - from + 1) / most));
  return Array.from({ length: to - from + 1 }, (_, i) => from + i)
    .filter((power) => power % step === 0)
    .map((power) => 10 ** power);
}

function logScale(axis: Axis, [min, max]: Range, mostTicks: number): Scale {
  const first = Math.floor(Math.log10(min));
  const last = Math.max(first + 1, Math.ceil(Math.log10(max)));
  const [low, high] = axis.range && max > min ? [Math.log10(min), Math.log10(max)] : [first, last];
  const scale = warped(Math.log10, (power) => 10 ** power, low, high);
  if (high - low < 1) return { ...scale, ticks: linearScale(axis, [min, max], mostTicks - 1).ticks };
  const factors = 3 * (high - low) <= mostTicks ? [1, 2, 5] : [1];
  const ticks = decades(first, last, mostTicks + 1).flatMap((decade) => factors.map((factor) => factor * decade));
  return { ...scale, ticks: ticks.filter((tick) => shows(scale, tick)) };
}

function compressedScale(knee: number, exact: boolean, [min, max]: Range, mostTicks: number): Scale {
  const warp = (value: number) => Math.asinh(value / knee);
  const margin = exact ? 0 : 0.3;
  const [low, high] = [warp(min) - (min < 0 ? margin : 0), warp(max) + margin];
  const scale = warped(warp, (value) => knee * Math.sinh(value), low, high);
  const sizes = decades(Math.round(Math.log10(knee)), Math.ceil(Math.log10(Math.max(max, -min))), Infinity);
  const kept = [0];
  for (const size of sizes) {
    if (scale.position(size) - scale.position(kept.at(-1) ?? 0) > 0.42 / mostTicks) kept.push(size);
  }
  const ticks = [0, ...kept.slice(1).flatMap((size) => [-size, size])];
  return { ...scale, ticks: ticks.filter((tick) => shows(scale, tick)), compressed: true };
}

export function scaleOf(axis: Axis, values: readonly number[], mostTicks = 7): Scale {
  if (axis.names) {
    const [low, high] = axis.range ?? [-0.5, axis.names.length - 0.5];
    const scale = warped(same, same, low, high);
    const ticks = [...axis.names.keys()].filter((tick) => shows(scale, tick));
    return { ...scale, ticks: ticks.filter((_, i) => i % Math.ceil(ticks.length / mostTicks) === 0) };
  }
  const isLog = axis.scale === 'log';
  const usable = values.filter((value) => Number.isFinite(value) && (!isLog || value > 0));
  const start = isLog || axis.tight ? (usable[0] ?? 1) : 0;
  const range = axis.range ?? [
    usable.reduce((a, b) => Math.min(a, b), start),
    usable.reduce((a, b) => Math.max(a, b), start),
  ];
  if (isLog) return logScale(axis, range, mostTicks);
  // The values that are nearest to zero may be far from it, and then there is nothing small to keep in sight.
  const knee = Math.max(axis.knee ?? Infinity, range[0], -range[1]);
  if (Math.max(range[1], -range[0]) <= DWARFING * knee) return linearScale(axis, range, mostTicks);
  return compressedScale(10 ** Math.floor(Math.log10(knee)), axis.range !== undefined, range, mostTicks);
}
