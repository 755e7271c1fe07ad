// The vDSO answers clock reads inside a process, with no system call that a filter could stop. This rewrites its entry
// points, in the daemon's own copy, to make real calls.
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { getLong } from './linux.ts';
import { type Memory, textOf } from './memory.ts';
import { callNumber } from './system-calls.ts';

/** mov eax, NUMBER; syscall; ret */
const asSystemCall = (name: string): number[] => [0xb8, callNumber(name), 0, 0, 0, 0x0f, 0x05, 0xc3];
/** mov rax, -ENOSYS; ret. The C library then falls back on the system call. */
const AS_MISSING = [0x48, 0xc7, 0xc0, 0xda, 0xff, 0xff, 0xff, 0xc3];

const REPLACEMENTS = new Map([
  ...['clock_gettime', 'gettimeofday', 'time'].map((name) => [`__vdso_${name}`, asSystemCall(name)] as const),
  ['__vdso_getrandom', AS_MISSING],
]);

const [SECTION_BYTES, SYMBOL_BYTES, DYNAMIC_SYMBOLS] = [64, 24, 11];

/** The names and offsets of the dynamic symbols of an ELF image. */
function symbolsOf(image: Buffer): Map<string, number> {
  const sections = Array.from({ length: image.readUInt16LE(60) }, (_, index) =>
    image.subarray(getLong(image, 40) + SECTION_BYTES * index),
  );
  const table = sections.find((section) => section.readUInt32LE(4) === DYNAMIC_SYMBOLS) as Buffer;
  const namesAt = getLong(sections[table.readUInt32LE(40)] as Buffer, 24);
  const symbols = Array.from({ length: getLong(table, 32) / SYMBOL_BYTES }, (_, index) =>
    image.subarray(getLong(table, 24) + SYMBOL_BYTES * index),
  );
  return new Map(
    symbols.map((symbol) => [textOf(image.subarray(namesAt + symbol.readUInt32LE(0))), getLong(symbol, 8)]),
  );
}

export function rewriteVdso(pid: number, memory: Memory): void {
  const [, from, to] = /^(\w+)-(\w+) .*\[vdso\]$/m.exec(readFileSync(`/proc/${pid}/maps`, 'latin1')) ?? [];
  if (!from || !to) return;
  const start = Number.parseInt(from, 16);
  const symbols = symbolsOf(memory.read(start, Number.parseInt(to, 16) - start));
  // Only this file can write to pages that are read-only.
  const file = openSync(`/proc/${pid}/mem`, 'r+');
  try {
    for (const [name, code] of REPLACEMENTS) {
      const offset = symbols.get(name);
      if (offset !== undefined) writeSync(file, Buffer.from(code), 0, code.length, start + offset);
    }
  } finally {
    closeSync(file);
  }
}
