// Calls the C library through koffi, for the socket features that Node lacks.
import { getSystemErrorMap } from 'node:util';
import { codeOf, messageOf } from '../../support/errors.ts';
import { importModule } from '../../support/process.ts';

type Koffi = typeof import('koffi').default;

/** The structures and constants in this folder are those of Linux on these 64-bit little-endian processors. */
const PROCESSORS = ['x64', 'arm64', 'riscv64', 'loong64'];

const PROTOTYPES = {
  socket: 'int socket(int, int, int)',
  bind: 'int bind(int, void*, int)',
  close: 'int close(int)',
  ioctl: 'int ioctl(int, unsigned long, void*)',
  setsockopt: 'int setsockopt(int, int, int, void*, int)',
  sendto: 'long sendto(int, void*, size_t, int, void*, int)',
  recvmsg: 'long recvmsg(int, void*, int)',
  epollCreate: 'int epoll_create1(int)',
  epollCtl: 'int epoll_ctl(int, int, int, void*)',
  inetPton: 'int inet_pton(int, str, void*)',
  clockGettime: 'int clock_gettime(int, void*)',
} as const;

type FunctionName = keyof typeof PROTOTYPES;
type Argument = number | string | Uint8Array;

/** C ints, one after another. */
export const ints = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);

/** The C library's functions, through koffi. */
export class Libc {
  private readonly functions: Record<string, (...values: Argument[]) => number>;

  constructor(private readonly koffi: Koffi) {
    const library = koffi.load(null);
    this.functions = Object.fromEntries(Object.entries(PROTOTYPES).map(([name, text]) => [name, library.func(text)]));
  }

  /** The result is negative on failure. */
  attempt(name: FunctionName, ...values: Argument[]): number {
    return Number(this.functions[name]?.(...values));
  }

  /** Throws on failure, with a `code` such as `EPERM`. */
  call(name: FunctionName, ...values: Argument[]): number {
    const result = this.attempt(name, ...values);
    if (result >= 0) return result;
    const errno = this.koffi.errno();
    const [code, text] = getSystemErrorMap().get(-errno) ?? [`errno ${errno}`, 'failed'];
    throw Object.assign(new Error(`${name}: ${text} (${code})`), { code });
  }

  addressOf(buffer: Buffer): bigint {
    return this.koffi.address(buffer);
  }

  /** Calls back from Node's event loop for as long as the descriptor has something to read. */
  whenReadable(descriptor: number, callback: () => void): { close(): void } {
    return this.koffi.node.poll(descriptor, { readable: true }, callback);
  }
}

/** The library, or else the reason why there is none. */
export async function loadLibc(): Promise<Libc | string> {
  const { platform, arch } = process;
  if (platform !== 'linux' || !PROCESSORS.includes(arch)) return `this is ${platform} on ${arch}, not 64-bit Linux`;
  try {
    return new Libc(((await importModule('koffi')) as { default: Koffi }).default);
  } catch (error) {
    const state = codeOf(error)?.endsWith('MODULE_NOT_FOUND')
      ? 'is not installed'
      : `does not load (${messageOf(error).split('\n')[0]})`;
    return `the optional package koffi ${state}. Install ptpemu again, with "--include=optional"`;
  }
}
