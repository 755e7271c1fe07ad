import { appendFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { replaceFile, SAMPLES_FILE, SUMMARY_FILE, toJson, writeFailure } from './files.ts';
import { peekJson, prepareFolder } from './out-folder.ts';
import { SamplesWriter } from './samples-writer.ts';
import type { Summary } from './summary.ts';

/** The --out folder of one run. */
export class RunFiles {
  readonly samples: SamplesWriter;
  private readonly summaryPath: string;

  /** `opening` is the summary of a run with no samples yet. It stands if the process is killed outright. */
  constructor(dir: string, opening: Summary, onNotice: (text: string) => void) {
    this.summaryPath = join(dir, SUMMARY_FILE);
    const old = peekJson(this.summaryPath);
    // The same simulation gives the same files again, so nothing is lost by replacing them.
    const isRepeat =
      opening.mode === 'simulate' &&
      old?.mode === 'simulate' &&
      old.ptpemuVersion === opening.ptpemuVersion &&
      isDeepStrictEqual(old.scenario, JSON.parse(toJson(opening.scenario)));
    prepareFolder(dir, isRepeat, onNotice);
    // Trailing blanks keep room for the final summary, should the samples fill the disk.
    const roomBytes = 8192 + (1500 + 50 * opening.faults.length) * opening.nodes.length;
    replaceFile(this.summaryPath, toJson(opening) + ' '.repeat(roomBytes));
    this.samples = new SamplesWriter(join(dir, SAMPLES_FILE), opening.mode === 'run' ? 1e9 : Infinity);
  }

  writeSummary(summary: Summary): void {
    const text = toJson(summary);
    try {
      replaceFile(this.summaryPath, text);
    } catch {
      this.overwriteSummary(Buffer.from(text));
    }
  }

  private overwriteSummary(bytes: Buffer): void {
    try {
      // Growing comes first, so that a failure leaves the opening summary whole.
      const missingBytes = bytes.length - statSync(this.summaryPath).size;
      if (missingBytes > 0) appendFileSync(this.summaryPath, ' '.repeat(missingBytes));
      writeFileSync(this.summaryPath, bytes, { flag: 'r+' });
      truncateSync(this.summaryPath, bytes.length);
    } catch (error) {
      throw writeFailure(this.summaryPath, error);
    }
  }
}
