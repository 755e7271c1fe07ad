import { deviation, mean, range } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { layOut } from '../../../src/views/picture/layout.ts';

const graph = (count, links, name = String) => ({ names: range(count).map((node) => name(node)), links, root: 0 });
const lineOf = (count) => range(count - 1).map((node) => [node, node + 1]);
const chain = (count, name) => graph(count, lineOf(count), name);
const ring = (count, name) => graph(count, [...lineOf(count), [count - 1, 0]], name);
const tree = (count) =>
  graph(
    count,
    range(1, count).map((node) => [Math.floor((node - 1) / 3), node]),
  );
const grid = (side) =>
  graph(
    side * side,
    range(side).flatMap((row) =>
      lineOf(side).flatMap(([a, b]) => [
        [row * side + a, row * side + b],
        [a * side + row, b * side + row],
      ]),
    ),
  );
function plant() {
  const { nodes, links } = compile(loadScenario({ extends: 'plant' }));
  return { names: nodes.map(({ name }) => name), links: links.map((link) => link.nodes), root: 0 };
}

const PHONE = { width: 340, height: 620, minCell: 16 };
const PAPER = { width: 760, height: 380, minCell: 5 };
const DESKTOP = { width: 1300, height: 440, minCell: 16 };

const distance = ([ax, ay], [bx, by]) => Math.hypot(ax - bx, ay - by);
const along = ([ax, ay], [bx, by]) => range(51).map((i) => [ax + ((bx - ax) * i) / 50, ay + ((by - ay) * i) / 50]);
const inkOf = (route) => route.slice(1).flatMap((corner, i) => along(route[i], corner));

function expectInside({ points, width, height }, room) {
  expect(points.filter(([x, y]) => !(x > 0 && x < width && y > 0 && y < height))).toEqual([]);
  expect(Math.floor(width)).toBeLessThanOrEqual(room.width);
}

function expectApart({ points }, leastPx) {
  const nearest = points.map((a, index) => Math.min(...points.slice(index + 1).map((b) => distance(a, b))));
  expect(Math.min(...nearest)).toBeGreaterThan(leastPx);
}

test.for([PHONE, PAPER, DESKTOP])('at a width of $width every node has its name, with no link through it', (room) => {
  const named = (node) => `switch-${node}`;
  const shapes = [chain(2), chain(7), ring(3), ring(12, named), ring(40), chain(101), ring(100), ring(100, named)];
  for (const shape of [...shapes, chain(101, named), plant()]) {
    const layout = layOut(shape, room);
    expectInside(layout, room);
    expectApart(layout, 15);
    expect(layout.labels.map((label) => label?.text)).toEqual(shape.names);
    const inked = layout.routes.flatMap(inkOf);
    const isCrossed = ({ text, at }) =>
      inked.some(([x, y]) => Math.abs(x - at[0]) < 3 * text.length && Math.abs(y - at[1]) < 5);
    expect(layout.labels.filter(isCrossed)).toEqual([]);
    const ends = layout.routes.map((route) => [route[0], route.at(-1)]);
    expect(ends).toEqual(shape.links.map((link) => link.map((node) => layout.points[node])));
  }
});

test.for([PHONE, PAPER, DESKTOP])('at a width of $width no two links of a plant, tree or grid touch', (room) => {
  for (const shape of [plant(), tree(22), grid(5)]) {
    const inks = layOut(shape, room).routes.map(inkOf);
    const touching = shape.links.flatMap((one, i) =>
      shape.links.filter(
        (other, j) =>
          j < i &&
          !other.some((node) => one.includes(node)) &&
          inks[i].some((a) => inks[j].some((b) => distance(a, b) < 4)),
      ),
    );
    expect(touching).toEqual([]);
  }
});

test("a ring is a circle, and the plant's rings are round", () => {
  const spreadOf = (points) => {
    const centre = [0, 1].map((axis) => mean(points, (point) => point[axis]));
    const radii = points.map((point) => distance(point, centre));
    return deviation(radii) / mean(radii);
  };
  expect(spreadOf(layOut(ring(12), PAPER).points)).toBeLessThan(0.001);
  const shape = plant();
  const { points } = layOut(shape, PAPER);
  for (const stem of ['sw-a', 'sw-b']) {
    const own = points.filter((_, node) => shape.names[node].startsWith(stem));
    // Six nodes on an ellipse twice as long as it is broad give over 0.25.
    expect([own.length, spreadOf(own) < 0.25]).toEqual([6, true]);
  }
  const oval = layOut(ring(100), PAPER);
  expect(oval.routes.every((route) => route.length === 2 && distance(...route) < 25)).toBe(true);
});

test('a chain reads in rows from its grandmaster and fills its box, whatever the numbers of its nodes', () => {
  const order = range(101).map((index) => (index * 37) % 101);
  const links = lineOf(101).map((ends) => ends.map((index) => order[index]));
  const { points, width, height } = layOut(graph(101, links), PAPER);
  const rows = [...new Set(points.map(([, y]) => y))].sort((a, b) => a - b);
  const read = rows.flatMap((y, row) =>
    range(101)
      .filter((node) => points[node][1] === y)
      .sort((a, b) => (points[a][0] - points[b][0]) * (row % 2 ? -1 : 1)),
  );
  expect(read).toEqual(order);
  expect([width, height > 250 && height <= 380]).toEqual([expect.closeTo(760), true]);
});

test('a long chain with a spur is folded, so that its nodes keep their names', () => {
  const layout = layOut(graph(101, [...lineOf(100), [50, 100]]), PAPER);
  expectApart(layout, 13);
  expect(layout.labels.filter(Boolean)).toHaveLength(101);
});

test('long names keep their ends, which tell them apart', () => {
  const { labels } = layOut(
    chain(12, (node) => `第二工場の組立ラインにあるサーボ-${node}`),
    PHONE,
  );
  expect(labels.map(({ text }) => /^第二.*….*-(\d+)$/.exec(text)?.[1])).toEqual(range(12).map(String));
});

test('the same network gives the same picture', () => {
  expect(layOut(plant(), PAPER)).toEqual(layOut(plant(), PAPER));
});

test('a network of 5,000 nodes stays in its box, and names its notable nodes', () => {
  for (const shape of [chain(5000), ring(5000), tree(5000)]) {
    const layout = layOut({ ...shape, notable: [0, 4321] }, PAPER);
    expectInside(layout, PAPER);
    expect(layout.height).toBeLessThan(450);
    expect(layout.labels.filter(Boolean).map(({ text }) => text)).toEqual(['0', '4321']);
    expect(new Set(layout.points.map((point) => `${point.map(Math.round)}`)).size).toBeGreaterThan(4900);
  }
});

test('any list of links gets a picture with no node on another', () => {
  const graphs = fc.integer({ min: 1, max: 30 }).chain((count) => {
    const links = fc.uniqueArray(fc.tuple(fc.nat(count - 1), fc.nat(count - 1)), {
      selector: (link) => `${link.toSorted()}`,
      maxLength: 50,
      size: 'max',
    });
    return links.map((pairs) =>
      graph(
        count,
        pairs.filter(([a, b]) => a !== b),
      ),
    );
  });
  const check = (shape) => {
    const layout = layOut(shape, DESKTOP);
    expectInside(layout, DESKTOP);
    expectApart(layout, 13);
  };
  fc.assert(fc.property(graphs, check), { seed: 3, numRuns: 40 });
});
