// Writes Ethernet frames to a pcap file.
import { closeSync, ftruncateSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, InputError, messageOf, RunError } from '../../support/errors.ts';
import { LINK_TYPES } from '../frames/frame.ts';
import { FILE_HEADER_BYTES, NANOSECOND_MAGIC, RECORD_HEADER_BYTES } from './pcap.ts';

const SNAP_LENGTH = 262_144;
const BATCH_RECORDS = 1024;

/** A record with its header filled in, and zeros where the frame goes, from RECORD_HEADER_BYTES on. */
export function pcapRecord(timeNs: number, frameBytes: number): Buffer {
  const record = Buffer.allocUnsafe(RECORD_HEADER_BYTES + frameBytes).fill(0);
  const nanoseconds = timeNs % 1e9;
  record.writeUInt32LE((timeNs - nanoseconds) / 1e9, 0);
  record.writeUInt32LE(nanoseconds, 4);
  record.writeUInt32LE(frameBytes, 8);
  record.writeUInt32LE(frameBytes, 12);
  return record;
}

/** A pcap file of Ethernet frames, with nanosecond times. After a failed write it is closed, and ends on a whole frame. */
export class PcapWriter {
  private fd: number | undefined;
  private sizeBytes = 0;

  constructor(private readonly path: string) {
    try {
      mkdirSync(dirname(path), { recursive: true });
      this.fd = openSync(path, 'w');
    } catch (error) {
      throw new InputError(`--pcap: cannot create ${JSON.stringify(path)}: ${messageOf(error)}`);
    }
    const header = Buffer.alloc(FILE_HEADER_BYTES);
    header.writeUInt32LE(NANOSECOND_MAGIC, 0);
    header.writeUInt16LE(2, 4);
    header.writeUInt16LE(4, 6);
    header.writeUInt32LE(SNAP_LENGTH, 16);
    header.writeUInt32LE(LINK_TYPES.ethernet, 20);
    this.write([header]);
  }

  write(records: readonly Buffer[]): void {
    for (let first = 0; first < records.length && this.fd !== undefined; first += BATCH_RECORDS) {
      const batch = records.slice(first, first + BATCH_RECORDS);
      const bytes = Buffer.concat(batch);
      let written = 0;
      try {
        while (written < bytes.length) written += writeSync(this.fd, bytes, written);
      } catch (error) {
        this.cutAndClose(this.fd, batch, written);
        const cause = codeOf(error) === 'ENOSPC' ? 'the disk is full' : messageOf(error);
        throw new RunError(`cannot write the capture ${JSON.stringify(this.path)}: ${cause}`);
      }
      this.sizeBytes += written;
    }
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private cutAndClose(fd: number, batch: readonly Buffer[], written: number): void {
    let whole = 0;
    for (const { length } of batch) {
      if (whole + length > written) break;
      whole += length;
    }
    try {
      ftruncateSync(fd, this.sizeBytes + whole);
    } catch {
      // A pipe or a device cannot be cut, and the failed write is the error to report.
    }
    this.close();
  }
}
