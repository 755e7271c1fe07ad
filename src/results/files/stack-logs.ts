// Writes the log of each daemon of a run.
import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { LogLine } from '../../device/contract.ts';
import { writeFailure } from '../../support/errors.ts';
import { LOGS_FOLDER } from './files.ts';

/** So that a live run's logs can be followed. */
const WRITE_EVERY_MS = 500;

export class StackLogs {
  private readonly unwritten = new Map<number, string>();
  private writtenMs = -Infinity;

  /** `folder` gives the run's folder, which a later run may have set aside. */
  constructor(private readonly folder: () => string) {}

  add({ node, line }: LogLine): void {
    this.unwritten.set(node, `${this.unwritten.get(node) ?? ''}${line}\n`);
    if (performance.now() - this.writtenMs >= WRITE_EVERY_MS) this.write();
  }

  write(): void {
    const texts = [...this.unwritten];
    this.unwritten.clear();
    this.writtenMs = performance.now();
    if (texts.length === 0) return;
    const dir = join(this.folder(), LOGS_FOLDER);
    try {
      mkdirSync(dir, { recursive: true });
      for (const [node, text] of texts) appendFileSync(join(dir, `node-${node}.log`), text);
    } catch (error) {
      throw writeFailure(dir, error);
    }
  }
}
