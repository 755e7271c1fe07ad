// Reads the files of a scenario's traces, and keeps a copy of each for the scenario as written.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { isGzip } from '../../formats/text/gunzip.ts';
import { TextSource } from '../../formats/text/text-source.ts';
import { LIMITS } from '../limits.ts';
import type { TraceTerm } from '../schema/oscillator.ts';
import { readTrace, type Trace } from './read.ts';

/** Files by their names, gzipped and in base64. */
export type Copies = Readonly<Record<string, string>>;

interface Copy {
  /** It starts with a hash, so that a later change that names the original file reads that file afresh. */
  readonly name: string;
  readonly base64: string;
}

function copyOf(path: string, bytes: Buffer): Copy {
  const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 12);
  return { name: `${hash}/${basename(path)}`, base64: (isGzip(bytes) ? bytes : gzipSync(bytes)).toString('base64') };
}

/** Each file is opened once, so its copy is what the run read, even of a pipe or of a log that grows. */
export class TraceFiles {
  /** By the value of `file`. */
  readonly copies: Map<string, Copy>;
  /** Whether a file was too large to copy. */
  lacksCopy = false;
  private readonly traces = new Map<string, Trace>();

  constructor(copies: Copies) {
    this.copies = new Map(Object.entries(copies).map(([name, base64]) => [name, { name, base64 }]));
  }

  read(path: string, term: TraceTerm): Trace {
    const key = JSON.stringify(term);
    const trace = this.traces.get(key) ?? readTrace(path, term, this.open(path));
    this.traces.set(key, trace);
    return structuredClone(trace);
  }

  private open(path: string): TextSource {
    const copy = this.copies.get(path);
    if (copy) return new TextSource(path, { content: Buffer.from(copy.base64, 'base64') });
    const source = new TextSource(path, { holdsBytes: LIMITS.fileBytes });
    if (source.held) this.copies.set(path, copyOf(path, source.held));
    else this.lacksCopy = true;
    return source;
  }
}
