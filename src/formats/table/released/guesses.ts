// Kept only so that files which a release read still give the same numbers. Add nothing to this folder.
// These rules tell what a column holds from its cells, where no heading says it.
import { refuse } from '../../../support/refusal.ts';
import { alwaysRises, choicesOf, hasNumbers, isIndex, rises } from '../columns.ts';
import { isDatum } from '../heading.ts';
import { epochUnitOf, mayBeDay, packedFormatOf } from '../number-times.ts';
import { type Column, cellIn, type ReadOptions, type Table, textIn } from '../types.ts';
import { isBlankCell, isNumber } from '../values/numbers.ts';

/** The times among columns of numbers, where a row number or a channel may come before them. */
export function timesBehindLabels(table: Table, numeric: readonly Column[], options: ReadOptions): Column | undefined {
  const counter = numeric.find((column) => isIndex(column) && !mayBeDay(column.numbers[0]));
  const rest = numeric.filter((column) => column !== counter);
  const isDated = (column: Column) =>
    epochUnitOf(column.numbers[0]) || (mayBeDay(column.numbers[0]) && column === numeric[0]);
  const dated = rest.find((column) => isDated(column) && (rises(column) || column.steps.every((step) => step < 0)));
  if (dated) return dated;
  const isChannel = (each: Column) => !rises(each) && each.isWhole && each.numbers.every((n) => n >= 0 && n < 1000);
  const next = rest.find((column) => !isChannel(column));
  if (!next) return counter;
  const isLast = next === table.columns.findLast(hasNumbers);
  if (!counter || next.index < counter.index) return !isLast && rises(next) ? next : undefined;
  if (isLast || !alwaysRises(next)) return counter;
  if (next.numbers[0] === 0 || next.steps.every((step) => step >= 10 && step === next.steps[0])) return next;
  const key = options.nameOf('timeColumn');
  return refuse(table.place, `two columns could hold the times. Set ${key} to ${choicesOf([counter, next])}`);
}

/** Seconds show by rising through each day. With a row a day, only their size tells them from a reading. */
export function isSecondOfDay({ sample }: Table, day: readonly Column[], column: Column): boolean {
  const days = sample.map((row) => textIn(row, day));
  const steps = column.steps.filter((_, row) => days[row] === days[row + 1]);
  if (packedFormatOf(column)) return false;
  if (steps.length === 0) return Math.max(...column.numbers) >= 3600;
  return steps.some((step) => step > 0) && steps.filter((step) => step < 0).length <= steps.length / 10;
}

/** Times that stand still while the next column moves on are only the coarse part of the time. */
export function checkNotCoarse(table: Table, times: Column, next: Column | undefined, options: ReadOptions): void {
  if (!next || table.headings.length > 0 || options.timeColumn || options.intervalNs) return;
  const { steps } = times;
  const within = next.steps.filter((_, row) => steps[row] === 0);
  // Two rows at one time are a step in a profile, unless the next column starts again when this one counts on.
  const startsAgain = next.steps.some((step, row) => step < 0 && (steps[row] === 1 || steps[0] === 0));
  const isProfile = within.length <= steps.length / 2 && !startsAgain;
  if (within.length === 0 || isProfile || !within.every((step) => step > 0)) return;
  const keys = `Set ${options.nameOf('timeUnit')} to d if they are a day and seconds, or else ${options.nameOf('timeColumn')} or ${options.nameOf('interval')}`;
  refuse(table.place, `${times.label} repeats while the next column rises. ${keys}`);
}

/** A few labels that share their times, or that take turns before the readings, name sources. */
export function looksLikeSources({ sample }: Table, column: Column, times: readonly Column[], firstValue: number) {
  const { cells: labels, heading, index } = column;
  const kinds = new Set(labels).size;
  if (labels.length < sample.length || kinds < 2 || kinds > labels.length / 2) return false;
  const stamps = sample.map((row) => textIn(row, times));
  const changes = labels.flatMap((label, row) => (row > 0 && label !== labels[row - 1] ? [row] : []));
  const together = changes.filter((row) => stamps[row] === stamps[row - 1]).length;
  // A profile of steps also has two rows at each time, but its label holds from one step to the next.
  const isProfile = stamps[0] !== stamps[1] && together === changes.length;
  const atOneTime = times.length > 0 && together >= labels.length / 3 && !isProfile;
  const takesTurns = index < firstValue && !heading && labels.every((label, row) => label === labels[row % kinds]);
  return (atOneTime || takesTurns) && labels.every((label) => !isNumber(label) || /^\d{1,3}$/.test(label));
}

/** The user's `column` picks a number that means the same in each line of a log, and no time or source goes unread. */
export function picksOneWord({ columns, sample }: Table, { column: name, channel, intervalNs }: ReadOptions): boolean {
  const column = columns[Number(name) - 1];
  if (!column || !hasNumbers(column)) return false;
  const lines = sample.filter((row) => /\d/.test(cellIn(row, column)) || isBlankCell(cellIn(row, column)));
  const before = lines.map(({ cells }) => cells.slice(0, column.index).map((cell) => (isDatum(cell) ? '' : cell)));
  // An interval stands in for stamps such as [12.500], which are not read.
  const named = (word: string) => /\d/.test(intervalNs ? word.replace(/[\d:]+\.[\d,]+/, '') : word);
  const names = before.map((words) => words.filter(named).join());
  return (
    column.numbers.length === column.cells.filter((cell) => /\d/.test(cell)).length &&
    new Set(before.map((words) => words.at(-1))).size === 1 &&
    // Words that differ in every line, as a process's id may, name no sources.
    ([1, names.length].includes(new Set(names).size) || channel !== undefined)
  );
}
