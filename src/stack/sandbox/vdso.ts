// The vDSO answers clock reads inside a process, with no system call that a filter could stop. This rewrites its entry
// points, in the daemon's own copy, so that they give model time or make real calls.
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { getLong, ints, longs } from './linux.ts';
import { type Memory, textOf } from './memory.ts';
import { callNumber } from './system-calls.ts';

/** mov eax, NUMBER; syscall; ret */
const asSystemCall = (name: string): number[] => [0xb8, callNumber(name), 0, 0, 0, 0x0f, 0x05, 0xc3];
/** mov rax, -ENOSYS; ret. The C library then falls back on the system call. */
const AS_MISSING = [0x48, 0xc7, 0xc0, 0xda, 0xff, 0xff, 0xff, 0xc3];

/**
 * cmp edi, CLOCK_MONOTONIC; jne past; mov rax, ADDRESS; movups xmm0, [rax]; movups [rsi], xmm0; xor eax, eax; ret
 *
 * A quarter of ptp4l's calls would read this clock, which stands still while the daemon works.
 */
const readingMonotonic = (at: number): number[] => [
  ...[0x83, 0xff, 1, 0x75, 19, 0x48, 0xb8, ...longs(at)],
  ...[0x0f, 0x10, 0x00, 0x0f, 0x11, 0x06, 0x31, 0xc0, 0xc3],
];
/** jmp, which counts from the end of its own five bytes. */
const jumpBy = (distance: number): number[] => [0xe9, ...ints(distance - 5)];

const [AT_RANDOM, AT_SYSINFO_EHDR] = [25, 33];
/** Past the header's name and type, which stay null. */
const SECTION_CODE_AT = 8;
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

/** The values that the kernel gave the process as it started, by their AT_ numbers. */
function auxiliaryVector(pid: number): Map<number, number> {
  const bytes = readFileSync(`/proc/${pid}/auxv`);
  return new Map(
    Array.from({ length: bytes.length / 16 }, (_, i) => [getLong(bytes, 16 * i), getLong(bytes, 16 * i + 8)]),
  );
}

/**
 * Returns the address of the struct timespec that the daemon will take for CLOCK_MONOTONIC. That is the place of the 16
 * random bytes that every process is given and reads only as it starts.
 */
export function rewriteVdso(pid: number, memory: Memory): number {
  const given = auxiliaryVector(pid);
  const [start, monotonicAt = 0] = [given.get(AT_SYSINFO_EHDR), given.get(AT_RANDOM)];
  if (!start) return monotonicAt;
  const header = memory.read(start, 64);
  const sectionsAt = getLong(header, 40);
  const symbols = symbolsOf(memory.read(start, sectionsAt + SECTION_BYTES * header.readUInt16LE(60)));
  // Only this file can write to pages that are read-only.
  const file = openSync(`/proc/${pid}/mem`, 'r+');
  const put = (offset: number | undefined, code: readonly number[]) =>
    offset !== undefined && writeSync(file, Buffer.from(code), 0, code.length, start + offset);
  try {
    // An entry point has room for a jump only. The first section header is unused, so the code goes there.
    const entry = symbols.get('__vdso_clock_gettime');
    put(sectionsAt + SECTION_CODE_AT, [...readingMonotonic(monotonicAt), ...asSystemCall('clock_gettime')]);
    put(entry, jumpBy(sectionsAt + SECTION_CODE_AT - (entry ?? 0)));
    for (const name of ['gettimeofday', 'time']) put(symbols.get(`__vdso_${name}`), asSystemCall(name));
    put(symbols.get('__vdso_getrandom'), AS_MISSING);
  } finally {
    closeSync(file);
  }
  return monotonicAt;
}
