import { describe, expect, test } from 'vitest';
import { OutsideRelays } from '../../../../src/results/statistics/outside-relays.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { CABLE_NS, runCabled } from './cabled.ts';

const EXACT = { oscillator: 'ideal', timestampError: '0ns', timestampGranularity: '0ns', settle: '20s' };

/** Four hops, with a second scenario of one node standing in for the link from 2 to 3. */
function spliced({ chain = {}, port = {}, lateNs = () => 0, order = () => 0 }) {
  const externalPorts = [
    { interface: 'there', node: 2 },
    { interface: 'back', node: 3, role: 'receiver', ...port },
  ];
  const document = { ...EXACT, hops: 4, ...chain, externalPorts };
  const relay = { ...EXACT, hops: 0, externalPorts: [{ interface: 'there', role: 'receiver' }, { interface: 'back' }] };
  const [samples] = runCabled([document, relay], 30, (_, where) => ({ lateNs: lateNs(where) })).samples;
  const relays = new OutsideRelays(compile(loadScenario(document)));
  for (const sample of samples.toSorted(order)) relays.sample(sample);
  const last = (node) => samples.findLast((sample) => sample.node === node);
  return { last, added: relays.summary()[0] };
}

describe('the nodes behind an outside relay have a true TE', () => {
  test.each([
    ['the default latency adds none', {}, 0],
    [
      '3 us more on the way back to us',
      { lateNs: ({ to, cable }) => (to === 0 && cable === 'back' ? 3000 : 0) },
      -1500,
    ],
    [
      '3 us more on the way to the relay',
      { lateNs: ({ to, cable }) => (to === 1 && cable === 'there' ? 3000 : 0) },
      -1500,
    ],
    ['an ingress latency of 800 ns that the port does not have', { port: { ingressLatency: '800ns' } }, 400],
    ['an egress latency of 800 ns that the port does not have', { port: { egressLatency: '800ns' } }, -400],
  ])('%s', (_, setup, teNs) => {
    const { last, added } = spliced(setup);
    expect([2, 3, 4].map((node) => [last(node).hop, last(node).grandmaster, Math.round(last(node).teNs) + 0])).toEqual([
      [2, 0, 0],
      [3, 0, teNs],
      [4, 0, teNs],
    ]);
    expect(added).toMatchObject({ fromNode: 2, toNode: 3, meanNs: expect.closeTo(teNs, 0) });
  });
});

test.for([1, 0, -1])(
  'the relay is not charged with the error that came to it, whichever node reports first (%i)',
  (sign) => {
    const faults = [{ type: 'asymmetry', link: [0, 1], asymmetry: '400ns', at: '25s' }];
    const { last, added } = spliced({ chain: { faults }, order: (a, b) => sign * (a.node - b.node) });
    expect(Math.abs(last(3).teNs)).toBeGreaterThan(99);
    expect(added.samples).toBeGreaterThan(70);
    // The step disturbs the rate ratio by which the relay scales its residence. A Sync paired wrongly would give 200.
    expect(added.maxAbsNs).toBeLessThan(20);
  },
);

test('the default latency of each end takes 100 us from the measured link', () => {
  expect(spliced({}).last(3).linkDelayNs).toBeCloseTo(CABLE_NS - 200_000, 0);
});

test.each([
  [
    {
      roles: 'elected',
      externalPorts: [
        { interface: 'a', node: 1 },
        { interface: 'b', node: 2, role: 'receiver' },
      ],
    },
    /^roles: expected configured/,
  ],
  [{ externalPorts: [{ interface: 'b', node: 2, role: 'receiver' }] }, /add a transmitter on node 1/],
  [{ externalPorts: [{ interface: 'a', vlan: 5 }] }, /vlan: a tag needs transport: ethernet/],
  [{ externalPorts: [{ interface: 'a', peerAddress: '2001:db8::2' }] }, /needs transport: udp6, but the port has udp4/],
  [{ clockIdentityPrefix: '0200' }, /^clockIdentityPrefix: expected five bytes/],
])('%j is refused', (document, reason) => {
  expect(() => compile(loadScenario({ hops: 3, ...document }))).toThrow(reason);
});
