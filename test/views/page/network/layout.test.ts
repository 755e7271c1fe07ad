import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeLabels } from '../../../../src/views/page/network/labels.ts';
import { layOut, routesOf } from '../../../../src/views/page/network/layout.ts';

const range = (length) => Array.from({ length }, (_, index) => index);
const graph = (count, links) => ({ nodes: range(count).map((hop) => ({ name: '', hop, external: false })), links });
const chain = (count) =>
  graph(
    count,
    range(count - 1).map((node) => [node, node + 1]),
  );
const ring = (count) =>
  graph(
    count,
    range(count).map((node) => [node, (node + 1) % count]),
  );
const distance = ([ax, ay], [bx, by]) => Math.hypot(ax - bx, ay - by);

function expectLegible({ points, width, height }, count) {
  expect(points).toHaveLength(count);
  expect(points.filter(([x, y]) => !(x > 0 && x < width && y > 0 && y < height))).toEqual([]);
  const nearest = points.map((a, index) => Math.min(...points.slice(index + 1).map((b) => distance(a, b))));
  expect(Math.min(...nearest)).toBeGreaterThan(13);
}

test.for([300, 1400])('chains and rings fit a width of %i with no node on another', (width) => {
  for (const count of [3, 4, 20, 40, 41, 101, 1001]) {
    for (const shape of [chain(count), ring(count)]) {
      const layout = layOut(shape, width);
      expectLegible(layout, count);
      expect(Math.floor(layout.width)).toBeLessThanOrEqual(width);
    }
  }
});

test.for([300, 340, 1400])('at a width of %i every node has its label, and no link runs through one', (width) => {
  for (const shape of [chain(7), chain(21), ring(5), ring(12), ring(20), ring(40), chain(101), ring(100)]) {
    const layout = layOut(shape, width);
    const routes = routesOf(layout, shape);
    const labels = placeLabels(layout, routes, [...shape.nodes.keys()].map(String));
    expect(labels.map((label) => label?.text)).toEqual([...shape.nodes.keys()].map(String));
    const along = ([ax, ay], [bx, by]) => range(51).map((i) => [ax + ((bx - ax) * i) / 50, ay + ((by - ay) * i) / 50]);
    const inked = routes.flatMap((route) => route.slice(1).flatMap((corner, i) => along(route[i], corner)));
    const isCrossed = ({ text, at }) =>
      inked.some(([x, y]) => Math.abs(x - at[0]) < 3 * text.length && Math.abs(y - at[1]) < 5);
    expect(labels.filter(isCrossed)).toEqual([]);
  }
});

test('neighbours in a chain are neighbours in the picture, whatever their numbers', () => {
  const order = range(101).map((index) => (index * 37) % 101);
  const links = range(100).map((index) => [order[index], order[index + 1]]);
  const { points, cell } = layOut(graph(101, links), 1400);
  expect(Math.max(...links.map(([a, b]) => distance(points[a], points[b])))).toBeLessThan(1.5 * cell);
});

test('any list of links gets a picture with no node on another', () => {
  const graphs = fc.integer({ min: 1, max: 40 }).chain((count) => {
    const links = fc.uniqueArray(fc.tuple(fc.nat(count - 1), fc.nat(count - 1)), {
      selector: (link) => `${link.toSorted()}`,
      maxLength: 80,
      size: 'max',
    });
    return links.map((pairs) =>
      graph(
        count,
        pairs.filter(([a, b]) => a !== b),
      ),
    );
  });
  fc.assert(
    fc.property(graphs, (shape) => expectLegible(layOut(shape, 800), shape.nodes.length)),
    { seed: 3, numRuns: 200 },
  );
});
