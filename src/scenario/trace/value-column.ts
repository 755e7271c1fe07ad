// Chooses the column of a table that holds an oscillator's measured frequency or temperature.
import { choicesOf } from '../../formats/table/columns.ts';
import type { Plan } from '../../formats/table/plan.ts';
import type { Column, ReadOptions, Table } from '../../formats/table/types.ts';
import { type Kind, statedUnitOf, UNITS_OF } from '../../formats/table/values/fields.ts';
import { hasStrangeUnit } from '../../formats/table/values/units.ts';
import { refuse } from '../../support/refusal.ts';

/** Headings of setpoints and derived values, which are not measurements of the oscillator. */
const NOT_MEASURED =
  /set[ _-]?(p(oin)?t|temp|freq|val)|(?<![a-z]|from )(set|sp|sv|cmd|nom(inal)?|id)(?![a-z])|soll|target|command|demand|desired|request|limit|thresh|alarm|dew|wet[ _-]?bulb|heat[ _-]?index/i;
const NOT_A_LEVEL = /(?<![a-z])(err(or)?|diff(erence)?|rate)(?![a-z])|delta|slope|gradient/i;
/** How a controller heads its readings, where it gives them no unit. */
const MEASURED = /(?<![a-z])(pv|ist|tc|rtd)(?![a-z])|actual|meas|reading|chamber|oven|probe|sensor|thermo/i;

const isIn = (column: Column, kind: Kind): boolean => statedUnitOf(column, UNITS_OF[kind]).unit !== undefined;

/** The column that a trace follows. A heading that fits does not settle it if it names a setpoint or the like. */
export function valueColumnOf({ path }: Table, plan: Plan, kind: Kind, options: ReadOptions): Column {
  const only = (columns: readonly Column[]): Column =>
    columns.length === 1
      ? (columns[0] as Column)
      : refuse(path, `expected ${options.nameOf('column')} to name the values: set it to ${choicesOf(columns)}`);
  // An offset in ns is no frequency, and a heading that names one wins over a column that is only in Hz.
  const fitting = plan.values.filter((each) => kind === 'frequency' && (isIn(each, kind) || !isIn(each, 'phase')));
  const named = fitting.filter(({ heading }) => /freq|offset|pp[mb]|ffo/i.test(heading));
  const column = only([fitting, named].find((each) => each.length === 1 && isIn(only(each), kind)) ?? plan.values);
  const isSecondary = ({ heading }: Column) =>
    NOT_MEASURED.test(heading) || (kind === 'temperature' && NOT_A_LEVEL.test(heading));
  if (options.column !== undefined || !isSecondary(column)) return column;
  const mayBeOfKind = (each: Column) =>
    isIn(each, kind) || (MEASURED.test(each.heading) && !hasStrangeUnit(each.heading));
  const values = plan.candidates.filter((each) => each === column || (mayBeOfKind(each) && !isSecondary(each)));
  const other = values.length === 2 ? values.find((each) => each !== column) : undefined;
  return other && isIn(other, kind) && MEASURED.test(other.heading) ? other : only(values);
}
