import { expect, test } from 'vitest';
import { packNetwork, unpackNetwork } from '../../../src/live/protocol/network-json.ts';
import { networkOf } from '../../monitor/support.ts';

test('a network keeps its infinities, and what its nodes share is sent once', () => {
  const base = networkOf({ hops: 100 });
  const trace = { type: 'trace', timesNs: [0, 1], values: [0.123456789, -Infinity], repeat: false };
  const nodes = base.nodes.map((node) => ({
    ...node,
    oscillator: [{ ...trace }],
    clockTarget: { maxJumpNs: Infinity },
  }));
  const packed = packNetwork({ ...base, nodes });
  expect(unpackNetwork(packed)).toEqual({ ...base, nodes });
  expect(packed.split('0.123456789')).toHaveLength(2);
});
