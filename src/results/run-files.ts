import { appendFileSync, existsSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { replaceFile, SAMPLES_FILE, SUMMARY_FILE, toJson, writeFailure } from './files.ts';
import { folderHolding, peekJson, prepareFolder } from './out-folder.ts';
import { SamplesWriter } from './samples-writer.ts';
import type { Summary } from './summary.ts';

/** The same simulation gives the same files again, so nothing is lost by replacing them. */
const repeats = (opening: Summary, old: Record<string, unknown> | undefined) =>
  opening.mode === 'simulate' &&
  old?.mode === 'simulate' &&
  old.ptpemuVersion === opening.ptpemuVersion &&
  isDeepStrictEqual(old.scenario, JSON.parse(toJson(opening.scenario)));

/** Writes into the room that a file already has. */
function overwrite(path: string, bytes: Buffer): void {
  try {
    // Growing comes first, so that a failure leaves the old JSON whole.
    const missingBytes = bytes.length - statSync(path).size;
    if (missingBytes > 0) appendFileSync(path, ' '.repeat(missingBytes));
    writeFileSync(path, bytes, { flag: 'r+' });
    truncateSync(path, bytes.length);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** The --out folder of one run. */
export class RunFiles {
  readonly samples: SamplesWriter;
  private readonly samplesInode: bigint;

  /** `opening` is the summary of a run with no samples yet. It stands if the process is killed outright. */
  constructor(
    private readonly dir: string,
    opening: Summary,
    onNotice: (text: string) => void,
  ) {
    const [summaryPath, samplesPath] = [join(dir, SUMMARY_FILE), join(dir, SAMPLES_FILE)];
    prepareFolder(dir, repeats(opening, peekJson(summaryPath)), onNotice);
    // Trailing blanks keep room for the final summary, should the samples fill the disk.
    const roomBytes = 8192 + (1500 + 50 * opening.faults.length) * opening.nodes.length;
    replaceFile(summaryPath, toJson(opening) + ' '.repeat(Math.min(roomBytes, 2 ** 24)));
    this.samples = new SamplesWriter(samplesPath, opening.mode === 'run' ? 1e9 : Infinity);
    this.samplesInode = statSync(samplesPath, { bigint: true }).ino;
  }

  writeSummary(summary: Summary): void {
    const path = join(folderHolding(this.dir, this.samplesInode), SUMMARY_FILE);
    const text = toJson(summary);
    try {
      replaceFile(path, text);
    } catch (error) {
      if (!existsSync(path)) throw error;
      overwrite(path, Buffer.from(text));
    }
  }
}
