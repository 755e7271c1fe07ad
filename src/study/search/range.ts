// Parses the `LOW..HIGH` ranges of `--sweep` and `--find`, and lists the values in one.
import { amountOf, formatDuration, TIME } from '../../scenario/units.ts';
import { mismatch, plainText, refuse } from '../../support/refusal.ts';

/** The values of a key from one to another, in a unit of their own. */
export interface SweepRange {
  readonly low: number;
  readonly high: number;
  /** Absent unless one was given. */
  readonly step?: number;
  /** Whether the ends were written as whole numbers, with no unit. */
  readonly whole: boolean;
  /** The value as a scenario would give it. */
  spell(amount: number): string | number;
}

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const AMOUNT = `(${NUMBER}) ?([^\\s.:]*)`;
const RANGE = new RegExp(`^${AMOUNT} ?\\.\\. ?${AMOUNT}(?: ?: ?${AMOUNT})?$`);

export const isRange = (text: string): boolean => /^[-+−]?\.?\d.*\.\./.test(text.trim());

/** Drops the digits that only binary arithmetic adds. */
const tidy = (amount: number): number => Number(amount.toPrecision(12));

/** Reads `LOW..HIGH` or `LOW..HIGH:STEP`. Times may differ in their units, and other quantities may not. */
export function parseRange(text: string, flag: string): SweepRange {
  const refuseIt = (expected: string) => refuse(flag, mismatch(expected, text));
  const [, ...parts] = RANGE.exec(plainText(text)) ?? refuseIt('a range, such as 1ms..10ms or 10..100');
  const given = [0, 2, 4].flatMap((i) =>
    parts[i] === undefined ? [] : [{ digits: parts[i], unit: parts[i + 1] ?? '' }],
  );
  // Zero needs no unit.
  const units = new Set(
    given.filter(({ digits, unit }) => unit !== '' || Number(digits) !== 0).map(({ unit }) => unit),
  );
  const isTime = units.size > 0 && [...units].every((unit) => Object.hasOwn(TIME.units, unit));
  if (units.size > 1 && !isTime) refuseIt('the same unit throughout the range');
  const [unit = ''] = units;
  const [low = 0, high = 0, step] = given.map((each) =>
    isTime ? amountOf(TIME, each.digits + each.unit) : Number(each.digits),
  );
  if (!(low < high && Number.isFinite(high - low))) refuseIt('the lower value first');
  if (step !== undefined && !(step > 0)) refuseIt('a step above zero');
  return {
    low,
    high,
    step,
    whole: unit === '' && given.every(({ digits }) => /^[-+]?\d+$/.test(digits)),
    spell: (amount) => (isTime ? formatDuration(tidy(amount)) : unit === '' ? tidy(amount) : `${tidy(amount)}${unit}`),
  };
}

/** The step of 1, 2 or 5 times a power of ten that crosses the range in at most ten steps. */
function roundStep({ low, high, whole }: SweepRange): number {
  const least = tidy((high - low) / 10);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [1, 2, 5].map((factor) => tidy(factor * power)).find((each) => each >= least) ?? 10 * power;
  return whole ? Math.max(1, step) : step;
}

/** Both ends, and the steps between them. Without a step of its own, those are round values. At most `most` + 1. */
export function valuesIn(range: SweepRange, most: number): (string | number)[] {
  const { low, high, step = roundStep(range) } = range;
  const origin = range.step === undefined ? Math.floor(tidy(low / step)) * step : low;
  const amounts = [low];
  for (let i = 1; tidy(origin + i * step) < high && i < most; i++) amounts.push(origin + i * step);
  return [...amounts, high].map((amount) => range.spell(Math.abs(amount) < step * 1e-9 ? 0 : amount));
}
