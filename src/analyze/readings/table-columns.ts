// What each chosen column is to an analysis, and in which unit.
import { hasNumbers, labelsOf } from '../../formats/table/columns.ts';
import type { Plan } from '../../formats/table/plan.ts';
import { stable32TypeOf } from '../../formats/table/stable32.ts';
import type { Column, ReadOptions, Table } from '../../formats/table/types.ts';
import { type Field, fieldOf, type Kind, UNITS_OF } from '../../formats/table/values/fields.ts';
import { unitInTitles } from '../../formats/table/values/units.ts';
import { refuse } from '../../support/refusal.ts';
import type { Doubt } from '../../verdict/ledger.ts';
import { chooseColumns, PHASE_HEADING, TEMPERATURE_HEADING, type Use, unitOf } from './column-choice.ts';

export interface AnalyzedField extends Field {
  readonly role: 'delay' | 'adjustment' | 'phase' | 'frequency';
  /** Its unit is only assumed. */
  readonly doubt?: Doubt;
}

function kindOf({ path, titles }: Table, column: Column, options: ReadOptions): Kind {
  const { heading, label, numbers } = column;
  const unit = options.unit ?? unitOf(column);
  if (unit) return unit in UNITS_OF.phase ? 'phase' : 'frequency';
  if (TEMPERATURE_HEADING.test(heading))
    refuse(path, `${label} is a temperature. Expected a column of phase or frequency, chosen with --column`);
  // With no heading, steady readings in the millions are a counter's, in Hz.
  const isSteady = heading === '' && numbers.every((n) => n > 1e4 && Math.abs(n / (numbers[0] as number) - 1) < 1e-5);
  const texts = [heading, ...titles.filter((title) => !/phase/i.test(title))];
  const isNamed = texts.some((text) => /freq|\bffo\b|^y$/i.test(text)) && !PHASE_HEADING.test(heading);
  return isSteady || isNamed || options.nominalFrequencyHz || /\.frq$/i.test(path) ? 'frequency' : 'phase';
}

/** With no unit given, Stable32 and allantools keep phase in seconds and frequency as a fraction. `notes` is told of that. */
function analyzedField(table: Table, column: Column, use: Use, options: ReadOptions, notes: string[]): AnalyzedField {
  const kind = use === 'delay' && options.unit === undefined ? 'phase' : kindOf(table, column, options);
  const role = use === 'adjustment' ? use : kind === 'frequency' ? kind : use === 'delay' ? use : 'phase';
  const [usual, assumed] = kind === 'phase' ? ['s', 'phase in seconds'] : ['fraction', 'fractional frequency'];
  if (options.unit ?? unitOf(column)) return { role, ...fieldOf(table, column, kind, options) };
  // With no readings there is no unit to ask for.
  if (!hasNumbers(column)) return { role, ...fieldOf(table, column, kind, { ...options, unit: usual }) };
  const sizes = column.numbers.map(Math.abs);
  const isCount = column.isWhole && Math.max(...sizes) < 1e6 && sizes.some(Boolean);
  const isPlausible =
    kind === 'phase' ? (sizes[0] ?? 0) < 1e3 && !isCount : Math.max(...sizes) < 1e-3 || !column.heading;
  const titled = column.heading === '' ? unitInTitles(table.titles, UNITS_OF[kind]) : undefined;
  const field = fieldOf(table, column, kind, options, titled ?? (isPlausible ? usual : undefined));
  if (titled || options.nominalFrequencyHz) return { role, ...field };
  notes.push(`The file gives no unit, so the readings were taken for ${assumed}. If they are not, set --unit.`);
  const doubt = { why: `the file gives no unit, and ${assumed} is only assumed`, remedy: 'Set --unit' };
  return { role, ...field, doubt: stable32TypeOf(table) ? undefined : doubt };
}

const NOT_JUDGED = [
  ['delay', 'a delay', 'as phase'],
  ['adjustment', "a servo's adjustment", 'as the phase that it adds up to'],
] as const;

/** `notes` is told of each column that is read, and not judged. */
export function analyzedFields(table: Table, plan: Plan, options: ReadOptions, notes: string[]): AnalyzedField[] {
  if (plan.values.length > 1 && table.headings.length === 0) {
    const numbers = plan.values.slice(0, 20).map(({ index }) => index + 1);
    refuse(table.path, `several columns could hold the readings. Set --column to one of ${numbers.join(', ')}`);
  }
  const chosen = chooseColumns(table, plan, options);
  // Where some readings lack a unit, the user's is meant for them, and those that have one keep it.
  const fillsIn = chosen.some(([column]) => !unitOf(column) && hasNumbers(column));
  const fields = chosen.map(([column, use]) => {
    const keepsUnit = use === 'adjustment' || (fillsIn && unitOf(column));
    return analyzedField(table, column, use, keepsUnit ? { ...options, unit: undefined } : options, notes);
  });
  for (const [role, taken, judged] of NOT_JUDGED) {
    const these = fields.filter((each) => each.role === role).map(({ column }) => column);
    if (these.length === 0) continue;
    const advice = `To judge ${these.length === 1 ? 'it' : 'one'} ${judged}, set --column to its heading or number.`;
    notes.push(`Took ${labelsOf(these)} for ${taken}, which no limit or mask judges. ${advice}`);
  }
  return fields;
}
