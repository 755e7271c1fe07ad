/** Works on up to `ahead` items at once, and gives the results in the items' order. `work` starts when called. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  ahead: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // A failure is thrown when its turn comes. Until then it must not count as unhandled.
    result.catch(() => undefined);
    pending.push(result);
    if (pending.length >= ahead) yield* pending.splice(0, 1);
  }
  yield* pending;
}
