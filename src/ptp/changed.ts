/**
 * A copy with some fields changed, for an object that every message reads. A literal that begins with a spread gets a
 * hidden class of its own from V8, and code that meets hundreds of those finds each field by a slow lookup.
 */
export const changed = <Value extends object>(value: Value, changes: Partial<Value>): Value =>
  Object.assign({}, value, changes);
