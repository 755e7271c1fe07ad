import { mismatch, refuse } from '../../../support/refusal.ts';
import type { TimeParser } from '../time-parser.ts';
import { placeOf, type ReadOptions, type Row, type Table, textIn } from '../types.ts';

const HOUR_NS = 3600e9;
const emptyRange = () => ({ lowNs: Infinity, highNs: -Infinity });

/** Follows the times of a table's rows. Those of each source must all rise, or all fall. */
export class RowOrder {
  private readonly latest = new Map<string, { timeNs: number; stepNs: number; row: Row }>();
  /** The time ranges of the rows with a reading, and of the rows without one above the first reading and below it. */
  private readonly ranges = { read: emptyRange(), above: emptyRange(), below: emptyRange() };
  private readonly hourJumps: number[] = [];
  private firstFall: [row: Row, above: Row] | undefined;
  private hasRisen = false;

  constructor(
    private readonly table: Table,
    private readonly times: TimeParser,
    private readonly options: ReadOptions,
  ) {}

  /** Every row has a part in when the file starts and ends. */
  extend(timeNs: number, hasReading: boolean): void {
    const { read, above, below } = this.ranges;
    const range = hasReading ? read : read.lowNs === Infinity ? above : below;
    if (timeNs < range.lowNs) range.lowNs = timeNs;
    if (timeNs > range.highNs) range.highNs = timeNs;
  }

  check(row: Row, timeNs: number, channel: string): void {
    const last = this.latest.get(channel);
    if (!last) {
      this.latest.set(channel, { timeNs, stepNs: 0, row });
      return;
    }
    const stepNs = timeNs - last.timeNs;
    if (stepNs < 0) this.firstFall ??= [row, last.row];
    this.hasRisen ||= stepNs > 0;
    if (this.firstFall && this.hasRisen) this.refuseFall(...this.firstFall);
    const skipsHour = last.stepNs > 0 && last.stepNs < HOUR_NS && Math.abs(stepNs - last.stepNs - HOUR_NS) < 2e9;
    // Summer time begins between 1 and 4 o'clock.
    if (skipsHour && this.times.isLocal && /\b0?[1-4]:\d\d(:|$| A)/.test(textIn(row, this.times.columns)))
      this.hourJumps.push(row.line);
    last.timeNs = timeNs;
    last.stepNs = stepNs;
    last.row = row;
  }

  private refuseFall(row: Row, above: Row): never {
    const [{ columns }, { nameOf }] = [this.times, this.options];
    const reason = mismatch(`a time no earlier than the one above, ${textIn(above, columns)}`, textIn(row, columns));
    const keys = `Set ${nameOf('interval')} if the logger's clock was put back, or ${nameOf('timeColumn')} if these are not the times`;
    return refuse(placeOf(this.table, row), `${reason}. ${keys}`);
  }

  /** A row with no reading counts only where it is in order, as a footer such as "600 samples" is not. */
  finish() {
    const { read, above, below } = this.ranges;
    const newestFirst = this.firstFall !== undefined;
    const [early, late] = newestFirst ? [below, above] : [above, below];
    const endNs = Math.max(read.highNs, read.lowNs === Infinity ? early.highNs : late.highNs);
    return { startNs: Math.min(read.lowNs, early.lowNs), endNs, newestFirst, hourJumps: this.hourJumps };
  }
}
