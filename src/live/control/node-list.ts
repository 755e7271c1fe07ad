const MAX_RANGES = 8;

/** Such as "node 7" or "nodes 0-4, 9", for node numbers in rising order. */
export function describeNodes(nodes: readonly number[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const node of nodes) {
    const open = ranges.at(-1);
    if (open?.[1] === node - 1) open[1] = node;
    else ranges.push([node, node]);
  }
  const shown = ranges.slice(0, MAX_RANGES).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  return `${nodes.length === 1 ? 'node' : 'nodes'} ${shown.join(', ')}${ranges.length > MAX_RANGES ? ' and more' : ''}`;
}
