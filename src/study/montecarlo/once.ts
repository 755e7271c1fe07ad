/** Works a value out once for each key. Keys are compared by content, as most nodes have the same settings. */
export function oncePerKey<Value>(): (key: unknown, compute: () => Value) => Value {
  const values = new Map<string, Value>();
  return (key, compute) => {
    const text = JSON.stringify(key);
    if (!values.has(text)) values.set(text, compute());
    return values.get(text) as Value;
  };
}
