// Converts clock identities between bytes and hex text, with a cache.
import type { ClockIdentity } from '../types.ts';

// A node hears the same few identities all day, and building or parsing the text costs more than the rest of a message.
// Each identity has one slot that it may share with others, so no traffic can make the cache grow.
const SLOT_BITS = 11;
const words = new Int32Array(2 << SLOT_BITS);
const texts = new Array<string | undefined>(1 << SLOT_BITS).fill(undefined);

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0');

/** The identity whose halves are these signed 32-bit words. */
export function identityFromWords(high: number, low: number): ClockIdentity {
  const slot = Math.imul(Math.imul(high, 0x85ebca6b) ^ low, 0x9e3779b1) >>> (32 - SLOT_BITS);
  const cached = texts[slot];
  if (cached !== undefined && words[2 * slot] === high && words[2 * slot + 1] === low) return cached;
  const text = hex(high) + hex(low);
  texts[slot] = text;
  words[2 * slot] = high;
  words[2 * slot + 1] = low;
  return text;
}

const parsed = new Map<ClockIdentity, { readonly high: number; readonly low: number }>();

/** The halves of an identity, or undefined if it is not 16 lower-case hex digits. */
export function wordsOfIdentity(identity: ClockIdentity) {
  const cached = parsed.get(identity);
  if (cached || typeof identity !== 'string' || !/^[0-9a-f]{16}$/.test(identity)) return cached;
  if (parsed.size === 2 << SLOT_BITS) parsed.clear();
  const halves = {
    high: Number.parseInt(identity.slice(0, 8), 16) | 0,
    low: Number.parseInt(identity.slice(8), 16) | 0,
  };
  parsed.set(identity, halves);
  return halves;
}
