// Makes system calls on the real kernel, through koffi.
import { createRequire } from 'node:module';
import { getSystemErrorMap } from 'node:util';
import { codeOf, InputError, messageOf } from '../../support/errors.ts';
import { callName } from './system-calls.ts';

type Koffi = typeof import('koffi').default;

export interface Linux {
  /** A pointer is a number. A failure gives minus its errno, as the kernel does. */
  call(number: number, a?: number, b?: number, c?: number, d?: number, e?: number): number;
  /** As `call`, but a failure throws. */
  must(number: number, a?: number, b?: number, c?: number, d?: number, e?: number): number;
  /** It holds for as long as the buffer lives. */
  addressOf(bytes: Buffer): number;
}

export const cannotRunStacks = (why: string): InputError => new InputError(`a real PTP stack cannot run here: ${why}`);

function loadKoffi(from: string): Koffi {
  const { platform, arch } = process;
  if (platform !== 'linux' || arch !== 'x64')
    throw cannotRunStacks(`its sandbox needs Linux on x86-64, and this is ${platform} on ${arch}`);
  try {
    return createRequire(from)('koffi');
  } catch (error) {
    const state = codeOf(error) === 'MODULE_NOT_FOUND' ? 'is not installed' : `does not load (${messageOf(error)})`;
    throw cannotRunStacks(`the optional package koffi ${state}. Install ptpemu again, with "--include=optional"`);
  }
}

/** `from` is a file of this package, from which koffi is looked for. */
export function loadLinux(from: string): Linux {
  const koffi = loadKoffi(from);
  const syscall = koffi.load(null).func('long syscall(long, long, long, long, long, long, long)');
  const call: Linux['call'] = (number, a = 0, b = 0, c = 0, d = 0, e = 0) => {
    const result: number = syscall(number, a, b, c, d, e, 0);
    return result === -1 ? -koffi.errno() : result;
  };
  return {
    call,
    must(number, ...given) {
      const result = call(number, ...given);
      if (result >= 0) return result;
      throw new Error(`${callName(number)}: ${getSystemErrorMap().get(result)?.[1] ?? `error ${-result}`}`);
    },
    addressOf: (bytes) => Number(koffi.address(bytes)),
  };
}

/** A C long. Addresses, sizes and seconds all fit a double. */
export const getLong = (bytes: Buffer, at: number): number =>
  bytes.readInt32LE(at + 4) * 2 ** 32 + bytes.readUInt32LE(at);

export function putLong(bytes: Buffer, at: number, value: number): void {
  const high = Math.floor(value / 2 ** 32);
  bytes.writeUInt32LE(value - high * 2 ** 32, at);
  bytes.writeInt32LE(high, at + 4);
}

/** C longs, one after another. */
export function longs(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(8 * values.length);
  for (let index = 0; index < values.length; index++) putLong(bytes, 8 * index, values[index] as number);
  return bytes;
}

/** C ints, one after another. */
export function ints(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  for (let index = 0; index < values.length; index++) bytes.writeInt32LE(values[index] as number, 4 * index);
  return bytes;
}
