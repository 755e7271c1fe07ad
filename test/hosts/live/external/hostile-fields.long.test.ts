import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeMessage, WireError } from '../../../../src/wire/codec/codec.ts';
import { runCabled } from './cabled.ts';

const DEFAULT_E2E = { profile: 'default', delayMechanism: 'e2e' };
const OWN_RATE = { rateRatio: { method: 'successive-syncs' } };

const port = fc.constantFrom({}, DEFAULT_E2E, { profile: 'default' });
const settings = fc.constantFrom(
  {},
  { roles: 'elected' },
  { relay: 'boundary' },
  { relay: 'transparent', forwarding: 'forward', residenceClock: 'synchronized' },
  { twoStep: false, driftForms: 'exact', rateAccumulation: 'multiply' },
  { ...OWN_RATE, profile: 'default', turnaroundIn: 'correction', servo: { type: 'ticks' }, clockTarget: {} },
);

/** Overwrites bytes in every `every`th message. The offsets favour the correctionField, timestamps and TLV values. */
const damage = fc.record({
  every: fc.integer({ min: 1, max: 13 }),
  at: fc.oneof(fc.constantFrom(6, 8, 33, 34, 36, 40, 54, 58, 60, 61, 86, 106, 108), fc.integer({ min: 0, max: 111 })),
  bytes: fc.array(fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255)), { minLength: 1, maxLength: 10 }),
});

function isDecodable(bytes) {
  try {
    return Boolean(decodeMessage(bytes));
  } catch (error) {
    if (error instanceof WireError) return false;
    throw error;
  }
}

test('no field from outside makes a node throw, send what cannot be encoded, or report a wild number', () => {
  let reachedTheEnd = 0;
  const property = (front, back, chain, damages) => {
    let count = 0;
    const carry = (bytes, { to, timeNs }) => {
      if (to !== 1 || timeNs < 2e9) return {};
      count++;
      for (const { every, at, bytes: values } of damages) {
        if (count % every === 0 && at + values.length <= bytes.length) bytes.set(values, at);
      }
      return isDecodable(bytes) ? { bytes } : undefined;
    };
    const inward = { interface: 'in', ...front };
    const outward = { interface: 'out', ...back };
    const { samples } = runCabled(
      [
        { extends: 'external-receiver', hops: 0, externalPorts: [inward] },
        { hops: 2, ...chain, externalPorts: [{ ...inward, role: 'receiver' }, outward] },
        { hops: 0, externalPorts: [{ ...outward, role: 'receiver' }] },
      ],
      8,
      carry,
    );
    const syncs = samples[1].filter(({ sequenceId }) => !Number.isNaN(sequenceId));
    const isTame = (sample) => Number.isFinite(sample.offsetNs + sample.linkDelayNs + sample.rateRatioPpm);
    expect(syncs.filter((sample) => !isTame(sample))).toEqual([]);
    if (samples[2].some(({ timeNs, sequenceId }) => timeNs > 4e9 && sequenceId >= 0)) reachedTheEnd++;
  };
  const numRuns = 200;
  fc.assert(fc.property(port, port, settings, fc.array(damage, { minLength: 1, maxLength: 5 }), property), {
    seed: 4,
    numRuns,
  });
  expect(reachedTheEnd).toBeGreaterThan(numRuns / 2);
});

test('a peer whose Pdelay timestamps are millions of years apart gives no link delay, so no Sync is used', () => {
  const carry = (bytes, { to }) => ({
    bytes: to === 1 && (bytes[0] & 0x0f) === 0x3 ? bytes.fill(0x7f, 34, 35) : bytes,
  });
  const { samples } = runCabled(
    [
      { extends: 'external-receiver', hops: 0, externalPorts: [{ interface: 'in' }] },
      { extends: 'external-grandmaster', hops: 0, externalPorts: [{ interface: 'in', role: 'receiver' }] },
    ],
    8,
    carry,
  );
  expect(samples[1]).toEqual([]);
});
