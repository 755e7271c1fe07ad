import fc from 'fast-check';
import { bytesOf, vectors } from './vectors.ts';

const unsigned = (bits) => fc.integer({ min: 0, max: 2 ** bits - 1 });
const signed = (bits) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const bytes = (minLength, maxLength = minLength) => fc.uint8Array({ minLength, maxLength });

const identity = bytes(8).map((value) => Buffer.from(value).toString('hex'));
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const port = record({ clockIdentity: identity, portNumber: unsigned(16) });
const timestamp = record({ seconds: unsigned(48), nanoseconds: unsigned(32) });

const oneOf = (key, variants, common = {}) =>
  fc.oneof(...Object.entries(variants).map(([name, own]) => record({ [key]: fc.constant(name), ...common, ...own })));

const tlv = oneOf('type', {
  FollowUpInformation: {
    cumulativeScaledRateOffset: signed(32),
    gmTimeBaseIndicator: unsigned(16),
    lastGmPhaseChange: fc.bigInt({ min: -(2n ** 95n), max: 2n ** 95n - 1n }),
    scaledLastGmFreqChange: signed(32),
  },
  DriftTracking: {
    syncEgressTimestamp: record({ seconds: unsigned(48), nanoseconds: unsigned(48).map((n) => n / 2 ** 16) }),
    syncGrandmasterIdentity: identity,
    syncStepsRemoved: unsigned(16),
    rateRatioDrift: signed(32),
  },
  PathTrace: { pathSequence: fc.array(identity, { maxLength: 20 }) },
  MessageIntervalRequest: {
    linkDelayInterval: signed(8),
    timeSyncInterval: signed(8),
    announceInterval: signed(8),
    flags: unsigned(8),
  },
  GptpCapable: { logGptpCapableMessageInterval: signed(8), flags: unsigned(8) },
  GptpCapableIntervalRequest: { logGptpCapableMessageInterval: signed(8) },
  Unknown: { tlvType: fc.integer({ min: 9, max: 0x7fff }), value: bytes(0, 40) },
});

/** Any message whose fields fit the wire. */
export const anyMessage = oneOf(
  'messageType',
  {
    Sync: { originTimestamp: timestamp },
    Delay_Req: { originTimestamp: timestamp },
    Pdelay_Req: { originTimestamp: timestamp },
    Follow_Up: { preciseOriginTimestamp: timestamp },
    Delay_Resp: { receiveTimestamp: timestamp, requestingPortIdentity: port },
    Pdelay_Resp: { requestReceiptTimestamp: timestamp, requestingPortIdentity: port },
    Pdelay_Resp_Follow_Up: { responseOriginTimestamp: timestamp, requestingPortIdentity: port },
    Announce: {
      originTimestamp: timestamp,
      currentUtcOffset: signed(16),
      grandmasterPriority1: unsigned(8),
      clockClass: unsigned(8),
      clockAccuracy: unsigned(8),
      offsetScaledLogVariance: unsigned(16),
      grandmasterPriority2: unsigned(8),
      grandmasterIdentity: identity,
      stepsRemoved: unsigned(16),
      timeSource: unsigned(8),
    },
    Signaling: { targetPortIdentity: port },
    Management: {
      targetPortIdentity: port,
      startingBoundaryHops: unsigned(8),
      boundaryHops: unsigned(8),
      actionField: unsigned(4),
    },
  },
  {
    majorSdoId: unsigned(4),
    minorVersionPTP: unsigned(4),
    domainNumber: unsigned(8),
    minorSdoId: unsigned(8),
    flags: unsigned(16),
    correctionNs: signed(53).map((scaled) => scaled / 2 ** 16),
    messageTypeSpecific: unsigned(32),
    sourcePortIdentity: port,
    sequenceId: unsigned(16),
    controlField: unsigned(8),
    logMessageInterval: signed(8),
    tlvs: fc.array(tlv, { maxLength: 3 }),
  },
);

const edit = fc.record({
  kind: fc.constantFrom('set', 'set', 'set', 'set', 'insert', 'delete', 'cut'),
  at: fc.noBias(fc.nat()),
  value: fc.oneof(unsigned(8), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)),
});

function applyEdit(input, { kind, at, value }) {
  const index = at % (input.length + 1);
  if (kind === 'cut') return input.subarray(0, index);
  const middle = kind === 'delete' ? [] : [value];
  return Buffer.concat([input.subarray(0, index), Buffer.from(middle), input.subarray(index + (kind !== 'insert'))]);
}

/** One of the samples with a few bytes changed, which reaches far deeper into a parser than random bytes do. */
export const damaged = (samples) =>
  fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 6 }))
    .map(([sample, edits]) => edits.reduce(applyEdit, sample));

export const anyMessageBytes = fc.oneof(
  { weight: 9, arbitrary: damaged(vectors.map(({ hex }) => bytesOf(hex))) },
  { weight: 1, arbitrary: fc.uint8Array({ maxLength: 200, size: 'max' }).map(Buffer.from) },
);
