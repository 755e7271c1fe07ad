/** Splits a list into `count` consecutive slices, whose lengths differ by one at most. */
export function evenRuns<Item>(items: readonly Item[], count: number): Item[][] {
  const start = (run: number) => Math.ceil((run * items.length) / count);
  return Array.from({ length: count }, (_, run) => items.slice(start(run), start(run + 1)));
}
