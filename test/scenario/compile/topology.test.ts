import fc from 'fast-check';
import { expect, test } from 'vitest';
import { constant, networkOf } from '../support.ts';

const roles = ({ nodes }) => nodes.map(({ ports }) => ports.map(({ role, peerNode }) => role[0] + peerNode).join(' '));

test('a chain has configured roles and no Announce', () => {
  const network = networkOf({ hops: 2 });
  expect(network).toMatchObject({ roles: 'configured', announce: false });
  expect(roles(network)).toEqual(['t1', 'r0 t2', 'r1']);
});

test('a ring elects, and its far link is passive at both ends', () => {
  const network = networkOf({ hops: 4, topology: 'ring' });
  expect(network).toMatchObject({ roles: 'elected', announce: true });
  expect(roles(network)).toEqual(['t1 t4', 'r0 t2', 'r1 p3', 'p2 r4', 't3 r0']);
  expect(network.links.map(({ nodes }) => nodes.join('-'))).toEqual(['0-1', '1-2', '2-3', '4-3', '0-4']);
});

test('a tree fills level by level', () => {
  expect(networkOf({ hops: 7, topology: 'tree' }).nodes.map(({ hop }) => hop)).toEqual([0, 1, 1, 2, 2, 2, 2, 3]);
  expect(roles(networkOf({ hops: 4, topology: 'tree' }, 'topology.fanout=3')).slice(0, 2)).toEqual([
    't1 t2 t3',
    'r0 t4',
  ]);
});

test('a list of links sets the size, whatever was inherited', () => {
  expect(networkOf({ extends: 'garner2020-case1', topology: [[0, 1]] }).nodes).toHaveLength(2);
  expect(networkOf('garner2020-case1', 'topology=[[0,1],[0,2]]').roles).toBe('configured');
  expect(networkOf('garner2020-case1', 'topology=[[0,1],[0,2],[1,2]]').roles).toBe('elected');
});

test("a link's own asymmetry keeps its direction when the link is listed against the flow", () => {
  const { links } = networkOf({
    topology: [
      { link: [0, 1], asymmetry: '20ns', delay: '2us' },
      { link: [2, 1], asymmetry: { uniform: ['10ns', '30ns'] } },
    ],
  });
  expect(links).toEqual([
    { nodes: [0, 1], delayNs: constant(2000), asymmetryNs: constant(20) },
    { nodes: [1, 2], delayNs: constant(500), asymmetryNs: { kind: 'uniform', min: -30, max: -10 } },
  ]);
});

test("a node's link settings are those of its link toward the grandmaster", () => {
  const { links } = networkOf({ hops: 3, grandmaster: 3, nodes: { 1: { linkDelay: '9us', linkAsymmetry: '1us' } } });
  expect(links[1]).toEqual({ nodes: [2, 1], delayNs: constant(9000), asymmetryNs: constant(1000) });
  expect(links[0].delayNs).toEqual(constant(500));
});

test('external ports come after the links, at the ends of the chain by default', () => {
  const out = { interface: 'eth1', profile: 'default', delayMechanism: 'e2e', peerAddress: '192.0.2.7' };
  const { nodes, announce } = networkOf({ hops: 2, externalPorts: [out, { interface: 'eth2', role: 'receiver' }] });
  expect(announce).toBe(true);
  expect(nodes[2].ports[1]).toMatchObject({ kind: 'external', role: 'transmitter', ...out });
  expect(nodes[0].ports[1]).toMatchObject({ role: 'receiver', profile: 'gptp', delayMechanism: 'p2p' });
});

test('in any network, ports pair up and the configured roles are shortest paths', () => {
  const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 12 });
  const property = fc.property(picks, fc.array(fc.tuple(fc.nat(), fc.nat())), fc.nat(), (parents, extras, root) => {
    const count = parents.length + 1;
    const pairs = [
      ...parents.map((pick, i) => [i + 1, pick % (i + 1)]),
      ...extras.map((ends) => ends.map((end) => end % count)),
    ];
    const topology = [
      ...new Map(pairs.filter(([a, b]) => a !== b).map((ends) => [String(ends.toSorted()), ends])).values(),
    ];
    const { nodes, grandmaster } = networkOf({ topology, grandmaster: root % count, roles: 'configured' });
    for (const { id, hop, ports } of nodes) {
      const upstream = ports.filter(({ role }) => role === 'receiver').map(({ peerNode }) => nodes[peerNode].hop);
      expect(upstream).toEqual(id === grandmaster ? [] : [hop - 1]);
      for (const [index, { role, link, peerNode, peerPort }] of ports.entries()) {
        const opposite = { receiver: 'transmitter', transmitter: 'receiver', passive: 'passive' }[role];
        expect(nodes[peerNode].ports[peerPort]).toMatchObject({ role: opposite, link, peerNode: id, peerPort: index });
        expect(nodes[peerNode].hop).toBeLessThanOrEqual(hop + 1);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
