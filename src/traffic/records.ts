// A map of bounded size, for state that is kept for each port or flow of a capture.

/** Far more than the ports of any network. It keeps a capture of random identities from filling the memory. */
const MAX_ENTRIES = 50_000;

/** A record for each key, made on first use. Once it is full, a new key gets a record that is not kept. */
export class Records<Value, From extends unknown[] = []> extends Map<string, Value> {
  constructor(private readonly create: (...from: From) => Value) {
    super();
  }

  of(key: string, ...from: From): Value {
    let value = this.get(key);
    if (value === undefined) {
      value = this.create(...from);
      if (this.hasRoom()) this.set(key, value);
    }
    return value;
  }

  protected hasRoom(): boolean {
    return this.size < MAX_ENTRIES;
  }
}
