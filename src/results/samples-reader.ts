import { createReadStream } from 'node:fs';
import type { Sample } from '../device/contract.ts';
import { codeOf, InputError, messageOf } from '../errors.ts';
import { encodingOf } from '../formats/text/text-source.ts';
import { printable } from './text.ts';

const REQUIRED = 'node,hop,sequence_id,time_s,te_ns,filtered_te_ns,clock_error_ns,offset_ns,in_sync'.split(',');
const MAX_LINE_LENGTH = 1 << 16;
/** Lines that may stand above the header, such as a title. */
const MAX_PREAMBLE = 20;

const unquoted = (cell: string) => cell.trim().replace(/^"\s*(.*?)\s*"$/, '$1');

/** Reads rows by their header's names, also as a spreadsheet saves them again. */
class RowParser {
  private readonly indexes: number[];

  constructor(
    private readonly names: readonly string[],
    private readonly separator: string,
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

  static forHeader(line: string): RowParser | undefined {
    for (const separator of [',', ';', '\t']) {
      const names = line.split(separator).map((cell) => unquoted(cell).toLowerCase());
      if (!names.includes('time_s')) continue;
      const absent = REQUIRED.filter((name) => !names.includes(name));
      if (absent.length > 0) throw new InputError(`the header lacks ${absent.join(', ')}`);
      return new RowParser(names, separator);
    }
    return undefined;
  }

  parse(line: string): Sample {
    const cells = line.split(this.separator);
    if (cells.length < this.names.length || cells.slice(this.names.length).some(unquoted)) {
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
    const plain = Number(cell);
    // Number takes a blank for zero.
    if (Number.isFinite(plain) && (plain !== 0 || cell.trim() !== '')) return plain;
    const text = unquoted(cell).replace('−', '-');
    if (text === '') return Number.NaN;
    const value = Number(this.separator === ';' ? text.replace(',', '.') : text);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `expected a plain number as ${this.names[index]}, but got ${JSON.stringify(text.slice(0, 40))}`,
    );
  }
}

/** Streams samples.csv. Resolves to true if its last row is cut short, as when a run is killed while it writes. */
export async function readSamples(path: string, onSample: (sample: Sample) => void): Promise<boolean> {
  let decoder: TextDecoder | undefined;
  let parser: RowParser | undefined;
  let rest = '';
  let lineNumber = 0;
  const noHeader = `expected a header with ${REQUIRED.join(', ')}`;

  function take(line: string): void {
    lineNumber++;
    if (parser === undefined) {
      parser = RowParser.forHeader(line);
      if (!parser && lineNumber > MAX_PREAMBLE) throw new InputError(`${noHeader} by this line`);
    } else if (!/^[\s,;"]*$/.test(line)) {
      onSample(parser.parse(line));
    }
  }

  try {
    for await (const chunk of createReadStream(path)) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      const text = rest + decoder.decode(chunk, { stream: true });
      // A CR at the very end may be half of a CRLF.
      const lines = text.includes('\r') ? text.split(/\r\n|\n|\r(?!$)/) : text.split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) take(line);
      if (rest.length > MAX_LINE_LENGTH) throw new InputError('the next line is too long to be a row');
    }
    try {
      take(rest);
    } catch (error) {
      if (parser && error instanceof InputError) return true;
      throw error;
    }
    if (!parser) throw new InputError(noHeader);
    return false;
  } catch (error) {
    if (error instanceof InputError) throw new InputError(printable(`${path}, line ${lineNumber}: ${error.message}`));
    throw codeOf(error) ? new InputError(`cannot read ${path}: ${messageOf(error)}`) : error;
  }
}
