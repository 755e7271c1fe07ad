declare global {
  /** Code that V8 takes from a cache cannot call `import()` itself, so whatever loads it from one gives it this. */
  var ptpemuImport: ((specifier: string) => Promise<unknown>) | undefined;
}

export const importModule = (specifier: string): Promise<unknown> =>
  globalThis.ptpemuImport?.(specifier) ?? import(specifier);
