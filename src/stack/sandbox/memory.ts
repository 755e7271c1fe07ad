// Reads and writes a daemon's memory, where the arguments and results of its system calls are.
import { constants } from 'node:os';
import { cannotRunStacks, type Linux, putLong } from './linux.ts';
import { callName, callNumber } from './system-calls.ts';

/** The daemon gave a pointer that leads nowhere, or a size that no call of a PTP daemon has. */
export class BadAddress extends Error {}

const { ENOSYS, EPERM } = constants.errno;
const [READV, WRITEV] = [callNumber('process_vm_readv'), callNumber('process_vm_writev')];
const PAGE_BYTES = 4096;
export const MAX_TRANSFER_BYTES = 65_536;
const MAX_WRITES = 15;
/** In `block`: our own iovec, those of the daemon's side, and the bytes. */
const [OURS_AT, THEIRS_AT, BYTES_AT] = [0, 16, 16 + 16 * MAX_WRITES];

export class Memory {
  /** Daemons take turns, so the blocks of one thread serve all. */
  private static readonly reads = Buffer.alloc(BYTES_AT + MAX_TRANSFER_BYTES);
  private static readonly writes = Buffer.alloc(BYTES_AT + MAX_TRANSFER_BYTES);
  private readonly readsAt: number;
  private readonly writesAt: number;
  private writeCount = 0;
  private writtenBytes = 0;

  constructor(
    private readonly linux: Linux,
    private readonly pid: number,
  ) {
    this.readsAt = linux.addressOf(Memory.reads);
    this.writesAt = linux.addressOf(Memory.writes);
  }

  read(at: number, size: number): Buffer {
    if (!(size >= 0 && size <= MAX_TRANSFER_BYTES)) throw new BadAddress();
    const block = Memory.reads;
    putLong(block, THEIRS_AT, at);
    putLong(block, THEIRS_AT + 8, size);
    this.transfer(READV, block, this.readsAt, 1, size);
    const bytes = Buffer.allocUnsafe(size);
    block.copy(bytes, 0, BYTES_AT, BYTES_AT + size);
    return bytes;
  }

  /** A C string. It is read a page at a time, as the next may not exist. */
  text(at: number): string {
    const first = this.read(at, PAGE_BYTES - (at % PAGE_BYTES));
    return textOf(first.includes(0) ? first : Buffer.concat([first, this.read(at + first.length, PAGE_BYTES)]));
  }

  /** It takes effect at `flush`, so that all the results of a call cost one system call of ours. */
  write(at: number, bytes: Uint8Array): void {
    if (bytes.length > MAX_TRANSFER_BYTES) throw new BadAddress();
    if (this.writeCount === MAX_WRITES || this.writtenBytes + bytes.length > MAX_TRANSFER_BYTES) this.flush();
    const block = Memory.writes;
    putLong(block, THEIRS_AT + 16 * this.writeCount, at);
    putLong(block, THEIRS_AT + 16 * this.writeCount++ + 8, bytes.length);
    block.set(bytes, BYTES_AT + this.writtenBytes);
    this.writtenBytes += bytes.length;
  }

  flush(): void {
    const { writeCount, writtenBytes } = this;
    this.writeCount = this.writtenBytes = 0;
    if (writeCount > 0) this.transfer(WRITEV, Memory.writes, this.writesAt, writeCount, writtenBytes);
  }

  private transfer(call: number, block: Buffer, blockAt: number, count: number, size: number): void {
    putLong(block, OURS_AT, blockAt + BYTES_AT);
    putLong(block, OURS_AT + 8, size);
    const result = this.linux.call(call, this.pid, blockAt + OURS_AT, 1, blockAt + THEIRS_AT, count);
    if (result === size) return;
    if (result !== -EPERM && result !== -ENOSYS) throw new BadAddress();
    throw cannotRunStacks(`the system does not let ptpemu into the daemon's memory (it refuses ${callName(call)})`);
  }
}

/** Up to the first zero byte. */
export const textOf = (bytes: Buffer): string =>
  bytes.toString('utf8', 0, (bytes.indexOf(0) + 1 || bytes.length + 1) - 1);
