import { expect, test } from 'vitest';
import { answerManagement } from '../../src/ptp/management.ts';
import { toHex } from '../../src/wire/hex.ts';
import { managementTlv } from '../../src/wire/management.ts';
import { ALL_PORTS } from '../../src/wire/signaling.ts';
import { vector } from '../wire/vectors.ts';

const clockIdentity = '0200c0fffe000007';
const port = (portNumber) => ({ clockIdentity, portNumber });
const template = vector('Management').message;
const header = { ...template, sourcePortIdentity: port(1), sequenceId: 0 };
const portDataSet = (portNumber) => ({
  portIdentity: port(portNumber),
  portState: 6,
  logMinDelayReqInterval: 0,
  peerMeanPathDelayNs: 500.5,
  logAnnounceInterval: 1,
  announceReceiptTimeout: 3,
  logSyncInterval: -3,
  delayMechanism: 2,
  logMinPdelayReqInterval: -1,
  versionNumber: 2,
});
const dataSets = {
  CURRENT_DATA_SET: () => ({ stepsRemoved: 3, offsetFromMasterNs: -1.5, meanPathDelayNs: 1e18 }),
  PORT_DATA_SET: () => [portDataSet(1), portDataSet(2)],
};
const ask = (actionField, id, fields = {}) =>
  answerManagement(
    { ...template, targetPortIdentity: ALL_PORTS, actionField, tlvs: [managementTlv(id)], ...fields },
    dataSets,
    header,
  );
const brief = (answers) => answers.map(({ actionField, tlvs: [tlv] }) => [actionField, tlv.tlvType, toHex(tlv.value)]);

test('a GET is answered to its sender, with the hops that it took and a time too long held at the limit', () => {
  const answers = ask(0, 0x2001, { sequenceId: 77, startingBoundaryHops: 5, boundaryHops: 3 });
  expect(answers).toMatchObject([
    { sequenceId: 77, targetPortIdentity: template.sourcePortIdentity, startingBoundaryHops: 2, boundaryHops: 2 },
  ]);
  expect(brief(answers)).toEqual([[2, 1, '2001' + '0003' + 'fffffffffffe8000' + '7fffffffffffffff']]);
});

test('each addressed port answers for its own data set', () => {
  expect(ask(0, 0x2004).map((answer) => answer.sourcePortIdentity)).toEqual([port(1), port(2)]);
  expect(brief(ask(0, 0x2004, { targetPortIdentity: port(2) }))).toEqual([
    [2, 1, `2004${clockIdentity}000206000000000001f480000103fd02ff02`],
  ]);
});

test.each([
  ['a SET of a data set', 1, 0x2001, {}, [2, 2, '0005200100000000']],
  ['a SET of priority1', 1, 0x2005, {}, [2, 2, '0006200500000000']],
  ['a COMMAND', 3, 0x200e, {}, [4, 2, '0006200e00000000']],
  ['an unknown managementId', 0, 0x1234, {}, [2, 2, '0002123400000000']],
  ['a port that the clock lacks', 0, 0x2004, { targetPortIdentity: port(9) }, [2, 2, '0004200400000000']],
])('%s is refused with an error status', (_, action, id, fields, expected) => {
  expect(brief(ask(action, id, fields))).toEqual([expected]);
});

test.each([
  ['a RESPONSE', 2, {}],
  ["another clock's GET", 0, { targetPortIdentity: template.sourcePortIdentity }],
  ['a message with no TLV', 0, { tlvs: [] }],
])('%s gets no answer', (_, action, fields) => {
  expect(ask(action, 0x2001, fields)).toEqual([]);
});
