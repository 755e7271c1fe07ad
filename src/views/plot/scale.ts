// Chooses each axis's kind of scale, its ends and its ticks.
import { cross, extent, range, tickStep, ticks } from 'd3-array';
import { type ScaleContinuousNumeric, scaleLinear, scaleLog, scaleSymlog } from 'd3-scale';
import type { Axis, AxisRange } from './spec.ts';

export interface Scale {
  /** From 0 at the axis's start to 1 at its end. Not finite for a value that the axis cannot show. */
  readonly position: ScaleContinuousNumeric<number, number>;
  readonly ticks: readonly number[];
  /** Linear near zero and logarithmic beyond, for both signs. */
  readonly isSymlog?: boolean;
}

/** An axis turns logarithmic when its largest value is this many times its knee. */
const SYMLOG_RATIO = 50;

/** A round step. d3's gives up to about √2 times as many ticks as it is asked for. */
const stepOver = (span: number, mostTicks: number, whole = false) =>
  Math.max(whole ? 1 : 0, tickStep(0, span, mostTicks / Math.SQRT2));

const inView = (position: Scale['position'], values: readonly number[]) =>
  values.filter((value) => Math.abs(position(value) - 0.5) < 0.500001);

function linearScale({ range: exact, whole }: Axis, [min, max]: AxisRange, mostTicks: number): Scale {
  const span = max - min || Math.abs(min) / 100 || 1;
  const step = stepOver(span, mostTicks, whole);
  // d3's `nice` would choose a larger step for the wider range, and could leave a third of the plot empty.
  const [low, high] = [Math.floor(min / step) * step, Math.ceil((min + span) / step) * step];
  const position = scaleLinear().domain(exact ? [min, min + span] : [low, high]);
  return { position, ticks: inView(position, ticks(low, high, (high - low) / step)) };
}

function logScale(axis: Axis, [min, max]: AxisRange, mostTicks: number): Scale {
  const position = scaleLog().domain([min, max > min ? max : 2 * min]);
  if (!axis.range || max <= min) position.nice();
  const [low = 0, high = 0] = position.domain().map(Math.log10);
  if (high - low < 0.999) return { position, ticks: linearScale(axis, [min, max], mostTicks - 1).ticks };
  const step = stepOver(high - low, mostTicks + 1, true);
  const powers = range(Math.floor(low / step) * step, high + 1, step);
  const factors = 3 * (high - low) <= mostTicks ? [1, 2, 5] : [1];
  const round = cross(powers, factors, (power, factor) => factor * 10 ** power);
  return { position, ticks: inView(position, round) };
}

/** d3 would space these ticks evenly, and so crowd them at the ends. They stand at the powers of ten that have room. */
function symlogScale(axis: Axis, kneePower: number, [min, max]: AxisRange, mostTicks: number): Scale {
  const padded = axis.range ?? [min < 0 ? 1.35 * min : min, max > 0 ? 1.35 * max : max];
  const position = scaleSymlog()
    .constant(10 ** kneePower / 2)
    .domain(padded);
  const sizes: number[] = [];
  for (const power of range(kneePower, Math.log10(Math.max(max, -min)) + 1)) {
    if (position(10 ** power) - position(sizes.at(-1) ?? 0) > 0.42 / mostTicks) sizes.push(10 ** power);
  }
  return { position, ticks: inView(position, [0, ...sizes.flatMap((size) => [-size, size])]), isSymlog: true };
}

export function scaleOf(axis: Axis, values: readonly number[], mostTicks = 7): Scale {
  if (axis.names) {
    const position = scaleLinear().domain(axis.range ?? [-0.5, axis.names.length - 0.5]);
    const all = inView(position, range(axis.names.length));
    return { position, ticks: all.filter((_, i) => i % Math.ceil(all.length / mostTicks) === 0) };
  }
  const isLog = axis.scale === 'log';
  const usable = values.filter((value) => Number.isFinite(value) && (!isLog || value > 0));
  const [min = 1, max = 1] = axis.range ?? extent(isLog || axis.tight ? usable : [0, ...usable]);
  if (isLog) return logScale(axis, [min, max], mostTicks);
  // The values that are nearest to zero may be far from it, and then there is nothing small to keep in sight.
  const knee = Math.max(axis.knee ?? Infinity, min, -max);
  if (Math.max(max, -min) <= SYMLOG_RATIO * knee) return linearScale(axis, [min, max], mostTicks);
  return symlogScale(axis, Math.floor(Math.log10(knee)), [min, max], mostTicks);
}
