import { statedUnitOf, UNITS_OF } from '../../capture/table/fields.ts';
import { onlyValueOf, type Plan } from '../../capture/table/plan.ts';
import type { ReadOptions, Table } from '../../capture/table/types.ts';
import { hasStrangeUnit } from '../../capture/table/units.ts';

/** What was asked for, or worked out, and so is not what the oscillator felt or did. */
const NOT_MEASURED =
  /set[ _-]?(p(oin)?t|temp|freq|val)|(?<![a-z])(set|sp|sv|cmd|nom)(?![a-z])|soll|target|command|demand|desired|request|nominal|limit|thresh|alarm|dew|wet[ _-]?bulb|heat[ _-]?index/i;
const NOT_A_LEVEL = /err|delta|diff|rate|slope|gradient/i;
const OTHER_QUANTITY =
  /humid|(?<![a-z])rh(?![a-z])|%|press|volt|current|power|batt|step|segment|cycle|state|status|mode|door/i;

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
  // An offset in ns is no frequency.
  const fitting = plan.values.filter((column) => isIn(column, kind) || !isIn(column, 'phase'));
  const isSettled = kind === 'frequency' && fitting.length === 1 && isIn(fitting[0] as number, kind);
  const column = onlyValueOf(table, isSettled ? { ...plan, values: fitting } : plan, options);
  const isSecondary = (i: number) =>
    NOT_MEASURED.test(headingOf(i)) || (kind === 'temperature' && NOT_A_LEVEL.test(headingOf(i)));
  if (options.column !== undefined || !isSecondary(column)) return column;
  const mayBeOfKind = (i: number) =>
    isIn(i, kind) ||
    !(hasStrangeUnit(headingOf(i)) || OTHER_QUANTITY.test(headingOf(i)) || isIn(i, 'phase') || isIn(i, 'frequency'));
  const values = plan.candidates.filter((i) => i === column || (mayBeOfKind(i) && !isSecondary(i)));
  return onlyValueOf(table, { ...plan, values }, options);
}
