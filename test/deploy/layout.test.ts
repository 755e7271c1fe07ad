import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { nodeContainers } from '../../src/deploy/layout.ts';
import { inlineScenario } from '../../src/deploy/stack.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { evenRuns } from '../../src/support/even-runs.ts';
import { ptpemu } from '../support/cli.ts';

test('runs keep every item in order, and differ in length by one at most', () => {
  const items = Array.from({ length: 101 }, (_, index) => index);
  for (let count = 1; count <= items.length; count++) {
    const runs = evenRuns(items, count);
    const lengths = runs.map((run) => run.length);
    expect(runs.flat()).toEqual(items);
    expect(Math.max(...lengths) - Math.min(...lengths)).toBeLessThanOrEqual(1);
  }
});

test('Swarm hosts get neighbours, however the nodes are numbered', async () => {
  const chain = 'topology=[[0,5],[5,1],[1,4],[4,2],[2,3]]';
  const { stdout } = await ptpemu(['compose', '--set', chain, '--swarm', 'left, right'], { reject: true });
  const services = Object.entries(parse(stdout, { merge: true }).services);
  const on = (host) =>
    services.flatMap(([name, { deploy }]) =>
      deploy.placement.constraints[0] === `node.hostname == ${host}` ? [name] : [],
    );
  expect(on('left')).toEqual(['monitor', 'prometheus', 'grafana', 'node-0', 'node-5', 'node-1']);
  expect(on('right')).toEqual(['node-4', 'node-2', 'node-3']);
});

test('a network with an external port is refused', () => {
  const network = compile(loadScenario({ extends: 'iec60802', hops: 2 }));
  const nodes = network.nodes.with(2, { ...network.nodes[2], ports: [{ kind: 'external' }] });
  expect(() => nodeContainers({ ...network, nodes }, undefined)).toThrow(/node 2 has an external port/);
});

test('a scenario too large for an environment variable is refused, with the way out', () => {
  expect(() => inlineScenario({ name: 'x'.repeat(2 ** 17) })).toThrow(/Add --out DIR/);
});
