// Expands the `--sweep` flags into the list of settings to simulate.
import { isNode, isSeq, parseDocument } from 'yaml';
import { InputError } from '../../support/errors.ts';
import { isRange, parseRange, valuesIn } from './range.ts';

const MAX_POINTS = 1000;

/** Values are split as in a YAML list, so a comma inside brackets or quotes belongs to its value. Each may be a range. */
function assignmentsOf(sweep: string): { key: string; assignments: string[] } {
  const [, key = '', given = ''] = /^([^=]*)=(.*)$/s.exec(sweep) ?? [];
  const list = `[${given}]`;
  const { contents, errors } = parseDocument(list);
  const items = isSeq(contents) && errors.length === 0 ? contents.items : [];
  if (key.trim() === '' || items.length === 0) {
    const expected = 'KEY=VALUE,VALUE,..., such as residence=1ms,4ms,10ms';
    throw new InputError(`--sweep: expected ${expected}, but got ${JSON.stringify(sweep)}`);
  }
  const texts = items.map((item) => (isNode(item) && item.range ? list.slice(item.range[0], item.range[1]) : ''));
  const values = texts.flatMap((text) =>
    isRange(text) ? valuesIn(parseRange(text, '--sweep'), MAX_POINTS).map(String) : text,
  );
  return { key: key.trim(), assignments: [...new Set(values)].map((text) => `${key.trim()}=${text}`) };
}

/** Every combination of the sweeps' values, as assignments for --set. The last sweep varies fastest. */
export function sweepAssignments(sweeps: readonly string[]): string[][] {
  const axes = sweeps.map(assignmentsOf);
  const repeated = axes.find(({ key }, i) => axes.findIndex((other) => other.key === key) !== i);
  if (repeated) throw new InputError(`--sweep: expected each key once, but got ${JSON.stringify(repeated.key)} twice`);
  const count = axes.reduce((product, { assignments }) => product * assignments.length, 1);
  if (count > MAX_POINTS)
    throw new InputError(
      `--sweep: expected at most ${MAX_POINTS} points, but got ${count > MAX_POINTS + 1 ? count : 'more'}`,
    );
  return axes.reduce<string[][]>(
    (points, { assignments }) => points.flatMap((point) => assignments.map((assignment) => [...point, assignment])),
    [[]],
  );
}
