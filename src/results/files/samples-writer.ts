import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import type { Sample } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { writeFailure } from '../../support/errors.ts';
import { MAX_ROW_BYTES, samplesHeader, writeRow } from './sample-row.ts';

const BUFFER_BYTES = 1 << 16;

/** Writes samples.csv in whole rows. It blocks, so that a slow disk slows the run and never fills the memory. */
export class SamplesWriter {
  private fd: number | undefined;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES + MAX_ROW_BYTES);
  private length: number;
  private readonly settledNs: number;
  private fileBytes = 0;
  private flushAtNs = -Infinity;

  /** Rows wait for at most `flushEveryNs` of model time. */
  constructor(
    private readonly path: string,
    network: Network,
    private readonly flushEveryNs: number,
  ) {
    this.length = this.buffer.write(samplesHeader(network));
    this.settledNs = network.startNs + network.settleNs;
    try {
      this.fd = openSync(path, 'w');
    } catch (error) {
      throw writeFailure(path, error);
    }
    this.flush();
  }

  add(sample: Sample): void {
    this.length = writeRow(this.buffer, this.length, sample, this.settledNs);
    if (this.length < BUFFER_BYTES && sample.timeNs < this.flushAtNs) return;
    this.flushAtNs = sample.timeNs + this.flushEveryNs;
    this.flush();
  }

  close(): void {
    this.flush();
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  /** Throws once. Later rows are dropped. */
  private flush(): void {
    const { fd, length } = this;
    this.length = 0;
    if (fd === undefined) return;
    let written = 0;
    try {
      while (written < length) written += writeSync(fd, this.buffer, written, length - written);
      this.fileBytes += length;
    } catch (error) {
      this.fd = undefined;
      try {
        ftruncateSync(fd, this.fileBytes + this.buffer.subarray(0, written).lastIndexOf('\n') + 1);
        closeSync(fd);
      } catch {
        // The first error is the one that explains this one.
      }
      throw writeFailure(this.path, error, '. The run was ended, and the rows written so far are whole.');
    }
  }
}
