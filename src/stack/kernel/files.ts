// The file system as a daemon sees it. It may read ordinary files, and whatever it writes is discarded.
import { realpathSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { getLong, putLong } from '../sandbox/linux.ts';
import { MAX_TRANSFER_BYTES, type Memory } from '../sandbox/memory.ts';
import {
  answering,
  type Calls,
  fail,
  type Handler,
  LET_THROUGH,
  type Machine,
  notEmulated,
  type Outcome,
} from './calls.ts';
import { HardwareClockFile } from './clocks.ts';
import { type Descriptors, O_NONBLOCK, OpenFile } from './descriptors.ts';

const { EACCES, EINVAL, ENOENT, ESPIPE } = constants.errno;
/** O_WRONLY, O_RDWR, O_CREAT and O_TRUNC. */
const CHANGING_FLAGS = 0x243;
const [AT_FDCWD, AT_EMPTY_PATH, F_GETFL, F_SETFL, O_RDWR, FIONBIO] = [-100, 0x1000, 3, 4, 2, 0x5421];
const F_DUPFDS = [0, 1030];
const [S_IFREG, S_IFCHR] = [0o10_0000, 0o2_0000];
/** The C library writes each line at once only to a terminal, and takes a device of this major number for one. */
const TERMINAL_DEVICE = 136 << 8;
const MACHINE_FILES = /^\/(dev|proc|sys)\//;

export class LogFile extends OpenFile {
  constructor(private readonly machine: Machine) {
    super();
  }

  override write(bytes: Buffer): void {
    this.machine.print(bytes);
  }
}

class TextFile extends OpenFile {
  position = 0;

  constructor(readonly content: Buffer) {
    super();
  }

  override read(size: number): Buffer {
    const bytes = this.content.subarray(this.position, this.position + size);
    this.position += bytes.length;
    return bytes;
  }
}

class RandomFile extends OpenFile {
  constructor(private readonly machine: Machine) {
    super();
  }

  override read(size: number): Buffer {
    return Buffer.from(Array.from({ length: size }, () => this.machine.randomByte()));
  }
}

function statusOf(file: OpenFile): Buffer {
  const status = Buffer.alloc(144);
  status.writeUInt32LE((file instanceof TextFile ? S_IFREG : S_IFCHR) | 0o666, 24);
  if (file instanceof LogFile) putLong(status, 40, TERMINAL_DEVICE);
  if (file instanceof TextFile) putLong(status, 48, file.content.length);
  return status;
}

/** `path` is as the daemon gave it, since the kernel follows a link before it takes "..". */
function isOrdinaryFile(path: string): boolean {
  try {
    return statSync(path).isFile() && !MACHINE_FILES.test(realpathSync.native(path));
  } catch {
    return fail(ENOENT);
  }
}

/** The address and size of each part in an array of struct iovec. */
export function partsAt(memory: Memory, at: number, count: number): [at: number, size: number][] {
  const bytes = memory.read(at, 16 * count);
  const parts: [number, number][] = [];
  for (let offset = 0; offset < bytes.length; offset += 16)
    parts.push([getLong(bytes, offset), getLong(bytes, offset + 8)]);
  return parts;
}

export const gather = (memory: Memory, at: number, count: number): Buffer =>
  Buffer.concat(partsAt(memory, at, count).map((part) => memory.read(...part)));

/** `texts` are files that only the daemon sees, by path. */
export function fileCalls(
  machine: Machine,
  memory: Memory,
  descriptors: Descriptors,
  texts: ReadonlyMap<string, string>,
): Calls {
  /** Even to open a real device can act, as it starts a watchdog. And /proc and /sys describe the real machine. */
  function open(pathAt: number, flags: number): Outcome {
    const given = memory.text(pathAt);
    const path = resolve(given);
    const text = texts.get(path);
    const add = (file: OpenFile) => descriptors.add(file, flags);
    if (path === '/dev/ptp0') return add(new HardwareClockFile(memory));
    if (/^\/dev\/u?random$/.test(path)) return add(new RandomFile(machine));
    if (/^\/dev\/std(out|err)$/.test(path)) return add(new LogFile(machine));
    if (MACHINE_FILES.test(path)) return path === '/dev/null' ? add(new OpenFile()) : fail(ENOENT);
    if (flags & CHANGING_FLAGS) return add(new OpenFile());
    if (text !== undefined) return add(new TextFile(Buffer.from(text)));
    return isOrdinaryFile(given) ? LET_THROUGH : fail(EACCES);
  }

  const put = (at: number, bytes: Buffer, result = bytes.length): number => {
    memory.write(at, bytes);
    return result;
  };
  const write = (fd: number, bytes: Buffer): number => {
    descriptors.get(fd).write(bytes);
    return bytes.length;
  };
  const unlessReal =
    (emulate: Handler): Handler =>
    (fd, ...rest) =>
      descriptors.isReal(fd) ? LET_THROUGH : emulate(fd, ...rest);
  const status = unlessReal((fd, at) => put(at, statusOf(descriptors.get(fd)), 0));

  return {
    // A change to a file is only pretended, and a look at one is harmless.
    ...answering(0, 'unlink', 'unlinkat', 'rename', 'renameat', 'mkdir', 'mkdirat', 'chmod', 'fchmod', 'fchmodat'),
    ...answering(0, 'chown', 'fchown', 'ftruncate', 'fsync', 'fdatasync', 'flock'),
    ...answering(LET_THROUGH, 'stat', 'lstat', 'statx', 'access', 'faccessat', 'faccessat2'),
    ...answering(LET_THROUGH, 'readlink', 'readlinkat', 'getcwd'),
    open,
    openat: (folder, pathAt, flags) => ((folder | 0) === AT_FDCWD ? open(pathAt, flags) : fail(EINVAL)),
    close: unlessReal((fd) => {
      descriptors.remove(fd).close();
      return 0;
    }),
    read: unlessReal((fd, at, size) => {
      const file = descriptors.get(fd);
      return file.whenReady(() => {
        const bytes = file.read(Math.min(size, MAX_TRANSFER_BYTES));
        return bytes && put(at, bytes);
      });
    }),
    pread64: unlessReal(() => -ESPIPE),
    lseek: unlessReal((fd, offset, whence) => {
      const file = descriptors.get(fd);
      if (!(file instanceof TextFile)) return -ESPIPE;
      file.position = Math.max(0, offset + ([0, file.position][whence | 0] ?? file.content.length));
      return file.position;
    }),
    write: (fd, at, size) => write(fd, memory.read(at, Math.min(size, MAX_TRANSFER_BYTES))),
    writev: (fd, at, count) => write(fd, gather(memory, at, count | 0)),
    fstat: status,
    newfstatat: (fd, _path, at, flags) =>
      flags & AT_EMPTY_PATH && (fd | 0) !== AT_FDCWD ? status(fd, at, 0, 0, 0, 0) : LET_THROUGH,
    fcntl(fd, command, flags) {
      // A shell moves its script to another descriptor.
      if (F_DUPFDS.includes(command))
        return descriptors.isReal(fd) ? LET_THROUGH : notEmulated('F_DUPFD on a socket or device');
      const file = descriptors.find(fd);
      if (file && command === F_SETFL) file.isNonBlocking = (flags & O_NONBLOCK) !== 0;
      return command === F_GETFL ? O_RDWR | (file?.isNonBlocking ? O_NONBLOCK : 0) : 0;
    },
    ioctl(fd, request, at) {
      const file = descriptors.get(fd);
      if (request !== FIONBIO) return file.ioctl(request >>> 0, at);
      file.isNonBlocking = memory.read(at, 4).readInt32LE(0) !== 0;
      return 0;
    },
    getrandom: (at, size) => put(at, new RandomFile(machine).read(Math.min(size, MAX_TRANSFER_BYTES))),
  };
}
