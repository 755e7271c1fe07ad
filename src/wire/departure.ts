/** A field of a message that is not as its profile says. */
export interface Departure {
  /** Such as `controlField`, `flags.twoStep` or `tlvs[0].lengthField`. */
  readonly field: string;
  readonly expected: string;
  readonly found: string;
}

/** Gathers the departures of one message. */
export class Departures {
  readonly list: Departure[] = [];

  add(field: string, expected: string | number, found: string | number): void {
    this.list.push({ field, expected: String(expected), found: String(found) });
  }

  unlessEqual(field: string, expected: string | number, found: string | number): void {
    if (found !== expected) this.add(field, expected, found);
  }
}
