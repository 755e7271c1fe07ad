import { toHex } from '../../wire/hex.ts';

const QUOTE = 0x22;
const COMMA = 0x2c;
const ZERO = 0x30;
const COLON = 0x3a;

/**
 * Gathers ASCII text and JSON as bytes, as `decode --json` takes a quarter longer with JSON.stringify.
 * It escapes nothing: every text is the decoder's own, made of names and digits.
 */
export class TextBuffer {
  private bytes = Buffer.allocUnsafe(65_536);
  private length = 0;

  /** The bytes since the last call. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  text(text: string): void {
    const bytes = this.room(text.length);
    let at = this.length;
    for (let i = 0; i < text.length; i++) bytes[at++] = text.charCodeAt(i);
    this.length = at;
  }

  /** One JSON object with the fields of all the parts, less any that are undefined. */
  object(...parts: object[]): void {
    this.text('{');
    const start = this.length;
    for (const part of parts as Record<string, unknown>[]) {
      for (const key in part) {
        const value = part[key];
        if (value === undefined) continue;
        if (this.length > start) this.char(COMMA);
        this.quoted(key);
        this.char(COLON);
        this.value(value);
      }
    }
    this.text('}');
  }

  /** Bytes become hex, and bigints decimal text. */
  private value(value: unknown): void {
    if (typeof value === 'number') this.number(value);
    else if (typeof value !== 'object' || value === null) this.quoted(String(value));
    else if (value instanceof Uint8Array) this.quoted(toHex(value));
    else if (Array.isArray(value)) this.list(value);
    else this.object(value);
  }

  private list(values: readonly unknown[]): void {
    this.text('[');
    for (let i = 0; i < values.length; i++) {
      if (i > 0) this.char(COMMA);
      this.value(values[i]);
    }
    this.text(']');
  }

  private number(value: number): void {
    let rest = value & 0x7fffffff;
    if (rest !== value) {
      this.text(String(value));
      return;
    }
    let digits = 1;
    for (let limit = 10; rest >= limit; limit *= 10) digits++;
    const bytes = this.room(digits);
    this.length += digits;
    for (let i = 1; i <= digits; i++, rest = (rest / 10) | 0) bytes[this.length - i] = ZERO + (rest % 10);
  }

  private quoted(text: string): void {
    this.char(QUOTE);
    this.text(text);
    this.char(QUOTE);
  }

  private char(code: number): void {
    this.room(1)[this.length++] = code;
  }

  private room(more: number): Buffer {
    if (this.length + more > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.length + more));
    return this.bytes;
  }
}
