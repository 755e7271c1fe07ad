import type { Sample } from '../../device/contract.ts';
import type { Ledger } from '../../verdict/ledger.ts';
import { samplesIn, worstOf } from '../extremes.ts';
import { SAMPLES_FILE } from '../files/files.ts';
import { lacksError, measuredNs } from '../measures.ts';
import { type Summary, seconds, sumS } from '../summary.ts';

const CHECKED = ['te', 'clock'] as const;

/** Tells whether samples.csv is the one that a summary was made from, by its number of rows and its largest errors. */
export class RowCheck {
  private rows = 0;
  private readonly largestNs = { te: 0, clock: 0 };

  constructor(private readonly run: Summary) {}

  add(sample: Sample): void {
    const { startS, settleS, nodes } = this.run;
    if (seconds(sample.timeNs) < sumS(startS, settleS) || lacksError(sample, nodes[sample.node])) return;
    this.rows++;
    for (const measure of CHECKED)
      this.largestNs[measure] = Math.max(this.largestNs[measure], measuredNs(sample, measure) || 0);
  }

  get objections(): Ledger<never> {
    const hops = this.run.domainHops ?? this.run.hops;
    // A spreadsheet may have rounded the rows to whole nanoseconds.
    const lacksWorst = CHECKED.some(
      (measure) => this.largestNs[measure] + 1 < (worstOf({ hops }, measure).maxAbsNs ?? 0),
    );
    const why =
      this.rows === samplesIn(hops)
        ? lacksWorst && `${SAMPLES_FILE} lacks the run's largest error`
        : `${SAMPLES_FILE} has ${this.rows} whole rows after the settling time, where the run had ${samplesIn(hops)}`;
    return why ? [{ kind: 'unknown', why, remedy: 'Use the file as the run wrote it' }] : [];
  }
}
