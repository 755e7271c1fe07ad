// The tables of the files of results, from their zod schemas and the list of columns.
import * as z from 'zod';
import { SAMPLE_COLUMNS } from '../../src/results/files/sample-row.ts';
import { summarySchema } from '../../src/results/summary-schema.ts';
import { budgetSchema } from '../../src/study/budget/summary.ts';
import { monteCarloSchema } from '../../src/study/montecarlo/schema.ts';
import { anySummarySchema } from '../../src/study/replications/summary.ts';
import { code, codes, table } from './markdown.ts';

/** What a value holds, whether or not it is optional or a list. */
function contentOf(schema: z.ZodType, path: string): [z.ZodType, string] {
  if (schema instanceof z.ZodArray) return contentOf(schema.element as z.ZodType, `${path}[]`);
  return 'innerType' in schema.def ? contentOf(schema.def.innerType as z.ZodType, path) : [schema, path];
}

const isOptional = (schema: z.ZodType) => Number(schema instanceof z.ZodOptional);

export function fileTables(): Record<string, string> {
  const explained = new Set<z.ZodType>();
  const firstKeyOf = new Map<z.ZodType, string>();

  /** Rows for the keys that have a description and no row yet. The rest, whose names say enough, are only named. */
  function explain(shape: Record<string, z.ZodType>, prefix: string): { rows: string[][]; others: string[] } {
    const rows: string[][] = [];
    const fresh = Object.entries(shape).filter(([, schema]) => schema.description && !explained.has(schema));
    const others = Object.keys(shape).filter((name) => !fresh.some(([key]) => key === name));
    // What stands in several places is explained in the outermost, and under a required key before an optional one.
    for (const [, schema] of fresh) explained.add(schema);
    for (const [name, schema] of fresh.sort(([, a], [, b]) => isOptional(a) - isOptional(b))) {
      const [content, path] = contentOf(schema, prefix + name);
      const twin = firstKeyOf.get(content);
      if (twin) {
        rows.push([code(prefix + name), `${schema.description} It has the form of ${code(twin)}.`]);
        continue;
      }
      if (content instanceof z.ZodObject) firstKeyOf.set(content, prefix + name);
      const inner = explain(content instanceof z.ZodObject ? content.shape : {}, `${path}.`);
      const words = [schema.description];
      if (content instanceof z.ZodEnum) words.push(`One of ${codes(content.options.map(String))}.`);
      if (inner.others.length > 0)
        words.push(
          `${path.endsWith('[]') ? 'Each' : 'It'}${inner.rows.length > 0 ? ' also' : ''} has ${codes(inner.others)}.`,
        );
      rows.push([code(prefix + name), words.join(' ')], ...inner.rows);
    }
    return { rows, others };
  }

  function summaryTable(...schemas: z.ZodObject[]): string {
    const { rows, others } = explain(Object.assign({}, ...schemas.map(({ shape }) => shape)), '');
    return `${table(['Key', 'Meaning'], rows)}\n\nThe file also has ${codes(others)}.`;
  }

  const [, study, sweep] = anySummarySchema.options;
  return {
    'sample-columns': table(
      ['Column', 'Meaning'],
      Object.entries(SAMPLE_COLUMNS).map(([name, meaning]) => [code(name), meaning]),
    ),
    'run-summary': summaryTable(summarySchema),
    'study-summary': summaryTable(study, sweep),
    'montecarlo-summary': summaryTable(monteCarloSchema),
    'budget-summary': summaryTable(budgetSchema),
  };
}
