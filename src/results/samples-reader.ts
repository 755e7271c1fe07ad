import { setImmediate } from 'node:timers/promises';
import type { Sample } from '../device/contract.ts';
import { InputError } from '../errors.ts';
import { firstOf, type Lines, rowsOf } from '../formats/table/rows.ts';
import { TextSource } from '../formats/text/text-source.ts';
import { refuse } from '../refusal.ts';
import { printable } from './text.ts';

const REQUIRED = 'node,hop,sequence_id,time_s,te_ns,filtered_te_ns,clock_error_ns,offset_ns,in_sync'.split(',');
/** Signals and timers are served between turns. */
const ROWS_PER_TURN = 1000;
/** Lines that may stand above the header, such as a title. */
const MAX_PREAMBLE = 20;

/** Reads rows by their header's names, also as a spreadsheet saves them again. */
class RowParser {
  private readonly indexes: number[];

  constructor(
    private readonly names: readonly string[],
    readonly separator: string,
  ) {
    this.indexes = [
      ...REQUIRED,
      'outstanding_syncs',
      'target_error_ns',
      'grandmaster',
      'step_ns',
      'domain',
      'selected',
    ].map((name) => names.indexOf(name));
  }

  parse(cells: readonly string[]): Sample {
    if (cells.length < this.names.length || cells.slice(this.names.length).some(Boolean)) {
      throw new InputError(`expected ${this.names.length} columns, but got ${cells.length}`);
    }
    const [domain, selected] = [this.number(cells, 13), this.number(cells, 14)];
    const sample: Sample = {
      node: this.number(cells, 0),
      hop: this.number(cells, 1),
      grandmaster: this.number(cells, 11),
      sequenceId: this.number(cells, 2),
      timeNs: Math.round(this.number(cells, 3) * 1e9),
      teNs: this.number(cells, 4),
      filteredTeNs: this.number(cells, 5),
      clockErrorNs: this.number(cells, 6),
      offsetNs: this.number(cells, 7),
      inSync: this.number(cells, 8) === 1,
      linkDelayNs: Number.NaN,
      rateRatioPpm: Number.NaN,
      outstandingSyncs: this.number(cells, 9),
      targetErrorNs: this.number(cells, 10),
      targetInSync: false,
      stepNs: this.number(cells, 12),
      ...(domain >= 0 && { domain }),
      ...(selected >= 0 && { selected: selected === 1 }),
    };
    if (Number.isInteger(sample.node) && !Number.isNaN(sample.timeNs)) return sample;
    throw new InputError('expected a whole number as node, and a time_s');
  }

  private number(cells: readonly string[], column: number): number {
    const index = this.indexes[column] ?? -1;
    const cell = index < 0 ? '' : (cells[index] ?? '');
    if (cell === '') return Number.NaN;
    const value = Number(this.separator === ';' ? cell.replace(',', '.') : cell);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `expected a plain number as ${this.names[index]}, but got ${JSON.stringify(cell.slice(0, 40))}`,
    );
  }
}

function findHeader(lines: Lines): { line: number; parser: RowParser } {
  for (const separator of [',', ';', '\t']) {
    for (const { line, cells } of firstOf(rowsOf(lines, separator), MAX_PREAMBLE + 1)) {
      const names = cells.map((cell) => cell.toLowerCase());
      if (!names.includes('time_s')) continue;
      const absent = REQUIRED.filter((name) => !names.includes(name));
      if (absent.length > 0) refuse(`${lines.path}, line ${line}`, `the header lacks ${absent.join(', ')}`);
      return { line, parser: new RowParser(names, separator) };
    }
  }
  return refuse(`${lines.path}, line 1`, `expected a header with ${REQUIRED.join(', ')}`);
}

/** Streams samples.csv. Resolves to true if its last row is cut short, as when a run is killed while it writes. */
export async function readSamples(path: string, onSample: (sample: Sample) => void): Promise<boolean> {
  const source = new TextSource(path);
  // Zeros stand where rows were lost, so they must not pass for a line end.
  const lines = { path, blocks: () => source.blocks({ keepsZeros: true }) };
  const header = findHeader(lines);
  let count = 0;
  for (const { line, cells, unfinished } of rowsOf(lines, header.parser.separator)) {
    try {
      if (line > header.line) onSample(header.parser.parse(cells));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return unfinished || refuse(`${path}, line ${line}`, printable(error.message));
    }
    if (++count % ROWS_PER_TURN === 0) await setImmediate();
  }
  return false;
}
