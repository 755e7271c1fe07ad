// The table of a daemon's emulated file descriptors.
import { constants } from 'node:os';
import { FIRST_EMULATED_FD } from '../sandbox/filter.ts';
import { fail, type Outcome } from './calls.ts';

const { EAGAIN, EBADF, EINVAL, EMFILE, ENOTTY } = constants.errno;
export const [POLLIN, POLLPRI, POLLOUT, POLLERR, POLLNVAL] = [1, 2, 4, 8, 32];
export const O_NONBLOCK = 0x800;
/** `select` can watch no higher one. */
const LAST_FD = 1023;

/** By itself it is /dev/null: it is empty, and discards what is written. */
export class OpenFile {
  isNonBlocking = false;

  /** What `poll` reports. */
  events(): number {
    return POLLIN | POLLOUT;
  }

  /** When it will be readable with no packet, or Infinity. */
  dueNs(): number {
    return Infinity;
  }

  /** Undefined if it would block. */
  read(_size: number): Buffer | undefined {
    return Buffer.alloc(0);
  }

  write(_bytes: Buffer): void {}

  close(): void {}

  ioctl(_request: number, _at: number): number {
    return fail(ENOTTY);
  }

  /** The result of a call that reads from this file, and blocks for as long as `attempt` has none. */
  whenReady(attempt: () => number | undefined, mayBlock = !this.isNonBlocking): Outcome {
    return attempt() ?? (mayBlock ? { attempt, dueNs: () => this.dueNs(), restarts: true } : -EAGAIN);
  }
}

export class Descriptors {
  private readonly files: (OpenFile | undefined)[] = [];

  /** Standard output and error are both `log`. */
  constructor(log: OpenFile) {
    this.files.push(new OpenFile(), log, log);
  }

  /** Whether it can only be a real file, which the daemon has opened for reading. */
  isReal(fd: number): boolean {
    return (fd | 0) > 2 && (fd | 0) < FIRST_EMULATED_FD;
  }

  add(file: OpenFile, flags = 0): number {
    let fd = FIRST_EMULATED_FD;
    while (this.files[fd]) fd++;
    if (fd > LAST_FD) fail(EMFILE);
    file.isNonBlocking = (flags & O_NONBLOCK) !== 0;
    this.files[fd] = file;
    return fd;
  }

  find(fd: number): OpenFile | undefined {
    return this.files[fd | 0];
  }

  get(fd: number): OpenFile {
    return this.files[fd | 0] ?? fail(EBADF);
  }

  getAs<Kind extends OpenFile>(kind: abstract new (...given: never[]) => Kind, fd: number): Kind {
    const file = this.get(fd);
    return file instanceof kind ? file : fail(EINVAL);
  }

  remove(fd: number): OpenFile {
    const file = this.get(fd);
    this.files[fd | 0] = undefined;
    return file;
  }
}
