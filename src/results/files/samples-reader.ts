// Reads samples.csv.
import { setImmediate } from 'node:timers/promises';
import type { Sample } from '../../device/contract.ts';
import { firstOf, type Lines, rowsOf } from '../../formats/table/rows.ts';
import { TextSource } from '../../formats/text/text-source.ts';
import { InputError } from '../../support/errors.ts';
import { refuse } from '../../support/refusal.ts';
import { printable } from '../../support/text.ts';

const REQUIRED = 'node,hop,sequence_id,time_s,te_ns,filtered_te_ns,clock_error_ns,offset_ns,in_sync'.split(',');
/** The event loop runs after this many rows, so that signals and timers are served. */
const ROWS_PER_TURN = 1000;
/** Lines that may stand above the header, such as a title. */
const MAX_PREAMBLE = 20;

/** Reads rows by their header's names, also as a spreadsheet saves them again. */
class RowParser {
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(
    private readonly names: readonly string[],
    readonly separator: string,
  ) {
    this.indexes = new Map(names.map((name) => [name, names.indexOf(name)]));
  }

  parse(cells: readonly string[]): Sample {
    if (cells.length < this.names.length || cells.slice(this.names.length).some(Boolean)) {
      throw new InputError(`expected ${this.names.length} columns, but got ${cells.length}`);
    }
    const [domain, selected] = [this.number(cells, 'domain'), this.number(cells, 'selected')];
    const sample: Sample = {
      node: this.number(cells, 'node'),
      hop: this.number(cells, 'hop'),
      grandmaster: this.number(cells, 'grandmaster'),
      sequenceId: this.number(cells, 'sequence_id'),
      timeNs: Math.round(this.number(cells, 'time_s') * 1e9),
      teNs: this.number(cells, 'te_ns'),
      filteredTeNs: this.number(cells, 'filtered_te_ns'),
      clockErrorNs: this.number(cells, 'clock_error_ns'),
      offsetNs: this.number(cells, 'offset_ns'),
      inSync: this.number(cells, 'in_sync') === 1,
      linkDelayNs: this.number(cells, 'link_delay_ns'),
      rateRatioPpm: Number.NaN,
      outstandingSyncs: this.number(cells, 'outstanding_syncs'),
      targetErrorNs: this.number(cells, 'target_error_ns'),
      targetInSync: false,
      stepNs: this.number(cells, 'step_ns'),
      ...(domain >= 0 && { domain }),
      ...(selected >= 0 && { selected: selected === 1 }),
    };
    if (Number.isInteger(sample.node) && !Number.isNaN(sample.timeNs)) return sample;
    throw new InputError('expected a whole number as node, and a time_s');
  }

  private number(cells: readonly string[], name: string): number {
    const index = this.indexes.get(name);
    const cell = index === undefined ? '' : (cells[index] ?? '');
    if (cell === '') return Number.NaN;
    const value = Number(this.separator === ';' ? cell.replace(',', '.') : cell);
    if (Number.isFinite(value)) return value;
    throw new InputError(`expected a plain number as ${name}, but got ${JSON.stringify(cell.slice(0, 40))}`);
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
  // A crash can leave zero bytes in place of rows, and they must not be read as a line end.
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
