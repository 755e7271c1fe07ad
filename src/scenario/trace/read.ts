import { readTextFile } from '../files/text-file.ts';
import { LIMITS, MAX_MODEL_NS } from '../limits.ts';
import { mismatch, refuse } from '../refusal.ts';
import { MAX_PPM, TEMPERATURE_RANGE_C, type TraceTerm } from '../schema/oscillator.ts';
import { formatDuration } from '../units.ts';
import { type Cell, clockSecondsIn, type DecimalMark, decimalMarkOf, numberIn } from './cells.ts';
import { columnsOf } from './columns.ts';
import { converterOf, FREQUENCY_UNITS, TEMPERATURE_UNITS, TIME_UNITS } from './heading-units.ts';
import { readTable } from './table.ts';

const VALUES = {
  'frequency-trace': { units: FREQUENCY_UNITS, range: [-MAX_PPM, MAX_PPM], base: 'ppm' },
  'temperature-trace': { units: TEMPERATURE_UNITS, range: TEMPERATURE_RANGE_C, base: '°C' },
} as const;

/** Counted from the first row, to the nanosecond. */
function timesIn(cells: readonly Cell[], secondsIn: (text: string) => number, expected: string): number[] {
  const firstS = secondsIn(cells[0]?.text ?? '');
  let previousNs = 0;
  return cells.map(({ place, text }, index) => {
    const timeNs = Math.round((secondsIn(text) - firstS) * 1e9);
    if (Number.isNaN(timeNs)) refuse(place, mismatch(expected, text));
    if (timeNs < previousNs)
      refuse(place, mismatch(`a time no earlier than the one above, ${cells[index - 1]?.text}`, text));
    if (timeNs > MAX_MODEL_NS) {
      refuse(place, `${mismatch(`a time within ${formatDuration(MAX_MODEL_NS)} of the first`, text)}. Check timeUnit`);
    }
    previousNs = timeNs;
    return timeNs / 1e9;
  });
}

const aNumber = (mark: DecimalMark): string => `a number such as ${mark === 'point' ? '1.5' : '1,5'}`;

/** The points in a trace's CSV file: seconds from the first row, and ppm or °C. */
export function readTrace(path: string, term: TraceTerm): { timesS: number[]; values: number[] } {
  const text = readTextFile(path);
  if (
    text.split('\n', 2 * LIMITS.tracePoints + 1000).filter((line) => /\d/.test(line)).length >
    LIMITS.tracePoints + 100
  ) {
    refuse(path, `more than the limit of ${LIMITS.tracePoints} points`);
  }
  const table = readTable(text, path);
  const { time, value } = columnsOf(table, term, path);
  const [timeCells = [], valueCells = []] = [time, value].map((column) =>
    table.rows.map(({ line, cells }): Cell => ({ place: `${path}, line ${line}`, text: cells[column] ?? '' })),
  );
  const mark = term.decimal ?? decimalMarkOf([...timeCells, ...valueCells], table.delimiter);

  let timesS: number[];
  if (/:|\d[-/]\d|^\d+\.\d+\.\d{4}/.test(timeCells[0]?.text ?? '')) {
    timesS = timesIn(timeCells, clockSecondsIn, 'a time as a number, as h:mm:ss, or as 2024-01-31 12:00:00');
  } else {
    const first = numberIn(timeCells[0]?.text ?? '', mark);
    // Spreadsheets count days from 1900, and laboratories from 1858, so such a number is not taken for seconds.
    const units = first > 30_000 && first < 80_000 ? { ...TIME_UNITS, fallback: undefined } : TIME_UNITS;
    const toSeconds = converterOf(units, term.timeUnit, table.headings[time] ?? '', path);
    timesS = timesIn(timeCells, (cell) => toSeconds(numberIn(cell, mark)), `a time as ${aNumber(mark)}`);
  }

  const { units, range, base } = VALUES[term.type];
  const toBase = converterOf(units, term.unit, table.headings[value] ?? '', path);
  const values = valueCells.map(({ place, text }) => {
    const amount = toBase(numberIn(text, mark));
    if (Number.isNaN(amount)) refuse(place, mismatch(`a value as ${aNumber(mark)}`, text));
    if (amount < range[0] || amount > range[1])
      refuse(place, mismatch(`a value from ${range.join(' to ')} ${base}`, text));
    // A change of unit leaves noise in the last digits.
    return Number(amount.toPrecision(14));
  });
  return { timesS, values };
}
