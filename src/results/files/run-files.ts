// Writes one run's summary.json and samples.csv, so that they stay readable if it is killed or the disk fills.
import { appendFileSync, existsSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { WRITTEN_FILE } from '../../scenario/load/as-written.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { writeFailure } from '../../support/errors.ts';
import type { Summary } from '../summary.ts';
import { replaceFile, SAMPLES_FILE, SUMMARY_FILE, toJson } from './files.ts';
import { asideNotice, clearFolder, folderHolding, keepScenario, peekJson } from './out-folder.ts';
import { SamplesWriter } from './samples-writer.ts';
import { StackLogs } from './stack-logs.ts';

const sameJson = (value: unknown, read: unknown) => isDeepStrictEqual(JSON.parse(toJson(value)), read);

/** Overwrites a file in place, which needs no new disk space if the text fits. */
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
  readonly logs = new StackLogs(() => folderHolding(this.dir, this.samplesInode));
  private readonly samplesInode: bigint;
  /** Where the folder's earlier results went, if this run may turn out to repeat them. */
  private readonly repeated: string | undefined;

  /** `opening` is the summary of a run with no samples yet. It remains if the process is killed outright. */
  constructor(
    private readonly dir: string,
    private readonly loaded: Scenario,
    network: Network,
    private readonly opening: Summary,
    private readonly onNotice: (text: string) => void,
  ) {
    const [summaryPath, samplesPath] = [join(dir, SUMMARY_FILE), join(dir, SAMPLES_FILE)];
    const repeats = opening.mode === 'simulate' && sameJson(opening.scenario, peekJson(summaryPath)?.scenario);
    const aside = clearFolder(dir);
    if (repeats) this.repeated = aside;
    else if (aside) onNotice(asideNotice(dir, aside));
    this.writeOpening(dir, opening);
    this.samples = new SamplesWriter(samplesPath, network, opening.mode === 'run' ? 1e9 : Infinity);
    this.samplesInode = statSync(samplesPath, { bigint: true }).ino;
  }

  /** A run that is killed is judged by the scenario in its opening summary, which must therefore have its live faults. */
  changeScenario(scenario: Scenario): void {
    this.writeOpening(folderHolding(this.dir, this.samplesInode), { ...this.opening, scenario });
  }

  private writeOpening(dir: string, opening: Summary): void {
    // Trailing blanks keep room for the final summary, should the samples fill the disk.
    const roomBytes = 8192 + (1500 + 50 * opening.scenario.faults.length) * opening.nodes.length;
    replaceFile(join(dir, SUMMARY_FILE), toJson(opening) + ' '.repeat(Math.min(roomBytes, 2 ** 24)));
    keepScenario(dir, opening.scenario, this.loaded);
  }

  writeSummary(summary: Summary): void {
    const dir = folderHolding(this.dir, this.samplesInode);
    const [path, text] = [join(dir, SUMMARY_FILE), toJson(summary)];
    try {
      replaceFile(path, text);
      if (summary.scenario.duration !== this.loaded.duration) keepScenario(dir, summary.scenario, this.loaded);
    } catch (error) {
      if (!existsSync(path)) throw error;
      // On a full disk, the written scenario cannot be given the duration that the run reached.
      if (summary.scenario.duration !== this.loaded.duration) rmSync(join(dir, WRITTEN_FILE), { force: true });
      overwrite(path, Buffer.from(text));
    }
    const { repeated } = this;
    if (repeated === undefined) return;
    // Only now is it known that nothing is lost with the earlier files.
    if (sameJson(summary, peekJson(join(repeated, SUMMARY_FILE)))) rmSync(repeated, { recursive: true });
    else this.onNotice(asideNotice(this.dir, repeated));
  }
}
