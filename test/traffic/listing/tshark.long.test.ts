import { writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { expect, test } from 'vitest';
import { LinkCapture } from '../../../src/results/files/link-capture.ts';
import { encodeMessage } from '../../../src/wire/index.ts';
import { ethernet, join, pcap, pcapng } from '../../formats/pcap/files.ts';
import { chainOf, FRAMINGS, mixedPcapng, TUNNELS } from '../../formats/pcap/samples.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { needs, sharedPath } from '../../support/needs.ts';
import { FAULTY, tsharkFields } from '../../support/tshark.ts';
import { bytesOf, vector, vectors } from '../../wire/vectors.ts';
import { expectLikeTshark } from './like-tshark.ts';

const tools = ['tshark'];

function saved(bytes) {
  const path = joinPath(scratchDir(), 'capture');
  writeFileSync(path, bytes);
  return path;
}

test.for([
  ['tcpdump-ptp.pcap', 5],
  ['tcpdump-ptp_corrections.pcap', 3],
  ['tcpdump-ptp_ethernet.pcap', 205],
  ['tcpdump-ptp_management.pcap', 10],
  ['tcpdump-ptp_v2_1.pcap', 38],
  ['ptpop-announce.pcap', 1],
  ['ptpop-sync.pcap', 1],
  ['ptpop-follow_up.pcap', 1],
])("%s decodes to tshark's values, and encodes back", async ([name, count], context) => {
  needs(context, { tools, shared: [`captures/${name}`] });
  expect(await expectLikeTshark(sharedPath('captures', name))).toHaveLength(count);
});

test('tshark reads our capture of every message type and TLV, with our values', async (context) => {
  needs(context, { tools });
  const path = saved('');
  const strict = vectors.filter(({ profile, message }) => profile || message.messageType === 'Announce');
  const capture = new LinkCapture(path, chainOf(1), undefined);
  strict.forEach(({ message }, index) => {
    capture.add(0, 0, encodeMessage(message), 2_592_000_000_000_001 + index);
  });
  capture.close();
  const decoded = await expectLikeTshark(path);
  expect(decoded).toMatchObject(strict.map(({ message }) => message));
  expect(decoded[0].time).toBe('2592000.000000001');
});

test('tshark finds the same message in every framing', async (context) => {
  needs(context, { tools });
  const blocks = pcapng(false);
  const interfaces = FRAMINGS.map(([, linkType]) => blocks.interface(linkType));
  const packets = FRAMINGS.map(([, , frame], index) => blocks.packet(index, 1n, frame));
  expect(await expectLikeTshark(saved(join(blocks.section(), ...interfaces, ...packets)))).toHaveLength(
    FRAMINGS.length,
  );
});

test('tshark numbers and times the frames of a pcapng as we do', async (context) => {
  needs(context, { tools });
  expect((await expectLikeTshark(saved(mixedPcapng()))).map(({ frame }) => frame)).toEqual([1, 2, 4, 5]);
});

const decoded = async (path) => (await ptpemu(['decode', '--json', path])).stdout.split('\n').map((l) => JSON.parse(l));

test('tshark finds the same message in every tunnel', async (context) => {
  needs(context, { tools });
  const path = saved(pcap(TUNNELS.map(([, frame]) => frame)));
  const theirs = await tsharkFields(path, ['ptp.v2.sequenceid', 'frame.protocols'], 'ptp && !_ws.malformed');
  const ours = await decoded(path);
  expect(ours.map(({ tunnels }) => tunnels)).toEqual(TUNNELS.map(([, , tunnels]) => tunnels));
  expect(ours.map(({ sequenceId, transport }) => [sequenceId, transport === 'ethernet'])).toEqual(
    theirs.map((row) => [Number(row['ptp.v2.sequenceid']), row['frame.protocols'][0].endsWith('ethertype:ptp')]),
  );
});

// Each row is a TLV in hex, its name, and for each of our fields tshark's name for it.
const NAMED_TLVS = [
  [
    'Management 0001 0016 2000 0300 0002 80 f8 21 4e5d 7f 001122fffe334455 05 00',
    'MANAGEMENT DEFAULT_DATA_SET',
    'mm numberPorts priority1 priority2 clockClass:clockclass clockAccuracy:clockaccuracy domainNumber',
    'mm offsetScaledLogVariance:clockvariance clockIdentity:clockidentity',
  ],
  [
    'Management 0001 0014 2001 0003 0000000001f40000 00000000000a0000',
    'MANAGEMENT CURRENT_DATA_SET',
    'mm stepsRemoved offsetFromMasterNs:offset.ns meanPathDelayNs:pathDelay.ns',
  ],
  [
    'Management 0001 0022 2002 001122fffe334455 0002 0100 fffe 7ffffff0 64 06 21 4e5d 65 001122fffe667788',
    'MANAGEMENT PARENT_DATA_SET',
    'mm observedParentOffsetScaledLogVariance observedParentClockPhaseChangeRate grandmasterPriority1',
    'mm grandmasterPriority2 clockClass:grandmasterclockclass grandmasterIdentity:grandmasterclockidentity',
  ],
  [
    'Management 0001 0006 2003 0025 0c a0',
    'MANAGEMENT TIME_PROPERTIES_DATA_SET',
    'mm currentUtcOffset:currentutcoffset timeSource:timesource',
  ],
  [
    'Management 0001 001c 2004 001122fffe334455 0002 09 fc 0000000001f40000 01 03 fd 02 ff 02',
    'MANAGEMENT PORT_DATA_SET',
    'mm portState logMinDelayReqInterval peerMeanPathDelayNs:peerMeanPathDelay.ns logAnnounceInterval',
    'mm announceReceiptTimeout logSyncInterval delayMechanism logMinPdelayReqInterval versionNumber',
  ],
  [
    'Management 0003 0030 6897e8 000001 00007530 000003e9 04 01 ffffb98b 00000e10 000065540000 000065550000 000065530000 ffffb98c 05 01',
    'SMPTE_SYNCHRONIZATION_METADATA',
    'oe.smpte frameRateNumerator:defaultsystemframerate.numerator masterLockingStatus:masterlockingstatus',
    'oe.smpte frameRateDenominator:defaultsystemframerate.denominator currentLocalOffset:currentlocaloffset',
    'oe.smpte jumpSeconds:jumpseconds timeOfNextJump:timeofnextjump timeOfNextJam:timeofnextjam',
    'oe.smpte timeOfPreviousJam:timeofpreviousjam previousJamLocalOffset:previousjamlocaloffset',
    'oe.smpte timeAddressFlags:timeaddressflags daylightSaving:daylightsaving leapSecondJump:leapsecondjump',
  ],
  [
    'Signaling 0005 0008 90 fc 0000012c 00 01',
    'GRANT_UNICAST_TRANSMISSION',
    'sig.tlv logInterMessagePeriod durationField renewalInvited',
  ],
];

test("the fields of Management, SMPTE and unicast TLVs have tshark's values", async (context) => {
  needs(context, { tools });
  const frames = NAMED_TLVS.map(([text]) => {
    const [type, tlvType, , ...value] = text.split(' ');
    const tlv = { type: 'Unknown', tlvType: Number.parseInt(tlvType, 16), value: bytesOf(value.join('')) };
    const { message } = vector(type === 'Management' ? type : 'Signaling with a TLV');
    return ethernet(encodeMessage({ ...message, actionField: tlv.tlvType === 3 ? 3 : 2, tlvs: [tlv] }));
  });
  const pairs = NAMED_TLVS.map(([, , ...lines]) =>
    lines.flatMap((line) => {
      const [prefix, ...names] = line.split(' ');
      return names.map((name) => [name.split(':')[0], `ptp.v2.${prefix}.${name.split(':').at(-1)}`]);
    }),
  );
  const path = saved(pcap(frames));
  const theirs = await tsharkFields(path, [...new Set(pairs.flat().map(([, field]) => field))], `!(${FAULTY})`);
  const ours = (await decoded(path)).map(({ tlvs }) => tlvs[0]);
  expect(ours.map(({ name }) => name)).toEqual(NAMED_TLVS.map(([, name]) => name));
  const parsed = (name, text) => (name.endsWith('Identity') ? text.slice(2) : Number(text));
  expect(ours.map(({ fields }) => fields)).toMatchObject(
    pairs.map((row, i) => Object.fromEntries(row.map(([name, field]) => [name, parsed(name, theirs[i][field][0])]))),
  );
});
