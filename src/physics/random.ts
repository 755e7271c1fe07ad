// Reproducible random numbers, each a function of the seed and a key.
import { normalQuantile } from './normal.ts';

const TWO_TO_32 = 2 ** 32;

/** A bijection of 32 bits in which every input bit reaches every output bit. Constants from Wellons’s lowbias32. */
function mix(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

const highWord = (integer: number): number => Math.floor(integer / TWO_TO_32) | 0;

/**
 * Random numbers that are looked up by key rather than taken in turn, so that a lost or reordered message shifts no
 * other draw. The seed and the index may be any safe integers.
 */
export class RandomStream {
  private readonly keyA: number;
  private readonly keyB: number;

  constructor(seed: number, node: number, port: number, purpose: string) {
    const words = [seed | 0, highWord(seed), node | 0, port | 0, purpose.length];
    for (let i = 0; i < purpose.length; i++) words.push(purpose.charCodeAt(i));
    // The key has 64 bits, as a large study has so many streams that some would share one of 32.
    let a = 0x243f6a88;
    let b = 0x13198a2e;
    for (const word of words) {
      a = mix(a ^ mix(b + word));
      b = mix(b + a);
    }
    this.keyA = a;
    this.keyB = b;
  }

  /** One of 2³² evenly spaced values strictly between 0 and 1. Slots give independent draws for the same index. */
  uniform(index: number, slot = 0): number {
    const low = mix(index ^ this.keyA);
    const high = mix((low + this.keyB + Math.imul(highWord(index), 0x9e3779b1)) | 0);
    return ((mix(high ^ Math.imul(slot, 0x85ebca6b)) >>> 0) + 0.5) / TWO_TO_32;
  }

  /** Mean 0 and standard deviation 1. It is made from `uniform` of the same index and slot. */
  normal(index: number, slot = 0): number {
    return normalQuantile(this.uniform(index, slot));
  }
}
