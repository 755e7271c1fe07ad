import { statedUnitOf, UNITS_OF } from '../../formats/table/fields.ts';
import { onlyValueOf, type Plan } from '../../formats/table/plan.ts';
import type { ReadOptions, Table } from '../../formats/table/types.ts';
import { hasStrangeUnit } from '../../formats/table/units.ts';

/** What was asked for, or worked out, and so is not what the oscillator felt or did. */
const NOT_MEASURED =
  /set[ _-]?(p(oin)?t|temp|freq|val)|(?<![a-z]|from )(set|sp|sv|cmd|nom(inal)?|id)(?![a-z])|soll|target|command|demand|desired|request|limit|thresh|alarm|dew|wet[ _-]?bulb|heat[ _-]?index/i;
const NOT_A_LEVEL = /(?<![a-z])(err(or)?|diff(erence)?|rate)(?![a-z])|delta|slope|gradient/i;
/** How a controller heads its readings, where it gives them no unit. */
const MEASURED = /(?<![a-z])(pv|ist|tc|rtd)(?![a-z])|actual|meas|reading|chamber|oven|probe|sensor|thermo/i;

/** The column that a trace follows. A heading that fits does not settle it if it names a setpoint or the like. */
export function valueColumnOf(
  table: Table,
  plan: Plan,
  kind: 'frequency' | 'temperature',
  options: ReadOptions,
): number {
  const headingOf = (column: number) => table.headings[column] ?? '';
  const isIn = (column: number, each: keyof typeof UNITS_OF) =>
    statedUnitOf(table, column, UNITS_OF[each]).unit !== undefined;
  // An offset in ns is no frequency, and a heading that names one wins over a column that is only in Hz.
  const fitting = plan.values.filter((column) => isIn(column, kind) || !isIn(column, 'phase'));
  const named = fitting.filter((column) => /freq|offset|pp[mb]|ffo/i.test(headingOf(column)));
  const settled = [fitting, named].find((each) => each.length === 1 && isIn(each[0] as number, 'frequency'));
  const column = onlyValueOf(table, kind === 'frequency' && settled ? { ...plan, values: settled } : plan, options);
  const isSecondary = (i: number) =>
    NOT_MEASURED.test(headingOf(i)) || (kind === 'temperature' && NOT_A_LEVEL.test(headingOf(i)));
  if (options.column !== undefined || !isSecondary(column)) return column;
  const mayBeOfKind = (i: number) => isIn(i, kind) || (MEASURED.test(headingOf(i)) && !hasStrangeUnit(headingOf(i)));
  const values = plan.candidates.filter((i) => i === column || (mayBeOfKind(i) && !isSecondary(i)));
  const [other, ...more] = values.filter((i) => i !== column);
  if (other !== undefined && more.length === 0 && isIn(other, kind) && MEASURED.test(headingOf(other))) return other;
  return onlyValueOf(table, { ...plan, values }, options);
}
