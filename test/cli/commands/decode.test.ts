import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from '../../../src/wire/index.ts';
import { ethernet, ipv4, ipv6, join, pcap, udp } from '../../formats/pcap/files.ts';
import { followUp, sync } from '../../formats/pcap/samples.ts';
import { ptpemu } from '../../support/cli.ts';
import { bytesOf, malformed, parseFields, vector, vectors } from '../../wire/vectors.ts';

const decode = (input, ...args) => ptpemu(['decode', ...args], { input });
const overIp = (packet) => ethernet(packet, '0800');

const mixed = pcap([
  ethernet(Buffer.alloc(28), '0806'),
  ethernet(sync),
  overIp(ipv4(udp(bytesOf(malformed[1].hex)))),
  overIp(ipv4(udp(sync, 5319))),
  overIp(ipv4(udp(sync), { protocol: '06' })),
  overIp(ipv4(udp(sync), { fragment: '0010' })),
  ethernet(followUp.subarray(0, 60)),
  ethernet(followUp, '8100 0064 88f7'),
]);

test('prints a line for each message or fault, and counts other traffic', async () => {
  const { stdout, stderr, exitCode } = await decode(gzipSync(mixed), '-');
  expect(stdout.split('\n')).toEqual([
    '    2  1700000001.123456000  001122fffe334455-1  Sync                   seq 258    domain 0  two-step',
    '    3  1700000002.123456000  not decoded: versionPTP is 1 (PTPv1, IEEE 1588-2002); expected 2',
    '    7  1700000006.123456000  not decoded: messageLength is 112, but there are only 60 bytes',
    '    8  1700000007.123456000  001122fffe334455-1  Follow_Up              seq 258    domain 0  ' +
      'timestamp 1700000000.123456789  correction 1000000000.00002 ns  [rate +100.000000 ppm]  [drift -0.100000 ppm/s, steps 2]',
  ]);
  expect([stderr, exitCode]).toEqual(['8 frames: 2 PTP messages, 2 malformed or PTPv1, 4 skipped as other traffic', 0]);
});

test('with --json, stdout has only messages', async () => {
  const { stdout, stderr } = await decode(mixed, '--json');
  expect(stdout.split('\n').map(parseFields)).toMatchObject([
    { frame: 2, messageType: 'Sync', sequenceId: 258, domainNumber: 0, correctionNs: 0, tlvs: [] },
    { frame: 8, messageLength: 112, vlans: [100], source: '02:00:00:00:00:01', destination: '01:80:c2:00:00:0e' },
  ]);
  expect(stderr).toMatch(/^frame 3: not decoded: versionPTP is 1.*\nframe 7: not decoded: messageLength/);
});

test('the JSON of each published vector has its fields', async () => {
  const { stdout } = await decode(vectors.map(({ hex }) => hex).join('\n'), '--json');
  const fields = stdout.split('\n').map(parseFields);
  expect(fields.map(({ frame, messageLength, ...message }) => message)).toMatchObject(
    vectors.map(({ message }) => message),
  );
});

test('takes hex as arguments, and prints every field with --verbose', async () => {
  const { stdout } = await ptpemu(['decode', '--verbose', ...vector('Announce with a path').hex.split(' ')]);
  expect(stdout).toMatch(/^ +flags +0x003c utcOffsetValid ptpTimescale timeTraceable frequencyTraceable$/m);
  expect(stdout).toMatch(/^ +offsetScaledLogVariance +20061$/m);
  expect(stdout).toMatch(/^ +tlvs\[0\]\.pathSequence\[1\] +001122fffe334455$/m);
});

test.each([
  ['any', [2, 4, 8], 2],
  ['5319', [2, 4, 8], 1],
])('--udp-ports %s finds PTP on another port', async (ports, frames, faults) => {
  const { stdout, stderr } = await decode(mixed, '--json', '--udp-ports', ports);
  expect(stdout.split('\n').map((line) => JSON.parse(line).frame)).toEqual(frames);
  expect(stderr).toContain(`${faults} malformed`);
});

test('a truncated capture gives its whole frames, and then says where it ends', async () => {
  const { stdout, stderr, exitCode } = await decode(pcap([ethernet(sync), ethernet(sync)]).subarray(0, 150));
  expect(stdout).toMatch(/^ +1 .* Sync .*$/);
  expect(stderr).toContain('truncated: it ends at byte 150, after frame 1, 22 bytes short of the end of a frame');
  expect(exitCode).toBe(2);
});

test('a short snapshot length is named as the cause', async () => {
  const { stdout } = await decode(pcap([ethernet(followUp)], { snapLength: 68 }));
  expect(stdout).toContain('only 54 bytes (the capture kept 68 of 126 bytes)');
});

test('--check names each departure, and exits with 1', async () => {
  const misdirected = pcap([
    ethernet(ipv6(udp(bytesOf(vector('Pdelay_Req of the default').hex), 320)), '86dd'),
    overIp(ipv4(udp(bytesOf(vector('Sync with the greatest').hex)))),
    overIp(ipv4(udp(sync))),
  ]);
  const { stdout, stderr, exitCode } = await decode(misdirected, '--check');
  expect(stdout.split('\n')).toEqual([
    'frame 1: error: Pdelay_Req destinationPort: expected 319, found 320 [udp-port]',
    'frame 1: error: Pdelay_Req destination: expected ff02::6b, found ff0e::181 [destination]',
    'frame 3: error: Sync majorSdoId: expected 0, found 1 [major-sdo-id]',
  ]);
  expect([stderr, exitCode]).toEqual([
    expect.stringContaining('3 errors (1 udp-port, 1 destination, 1 major-sdo-id), 0 warnings'),
    1,
  ]);
});

test('--check with --json lists the departures in each message', async () => {
  const { stdout, exitCode } = await decode(sync.toString('hex'), '--json', '--profile', 'default');
  expect([JSON.parse(stdout).departures, exitCode]).toEqual([
    [{ field: 'majorSdoId', expected: '0', found: '1', rule: 'major-sdo-id', severity: 'error' }],
    1,
  ]);
});

test.each([
  [['--check'], 0, '0 errors, 1 warning (1 minor-version)'],
  [['--strict'], 1, '0 errors, 1 warning (1 minor-version)'],
  [['--strict', '--ignore', 'rate,minor-version'], 0, '0 errors, 0 warnings, 1 ignored'],
  [['--profile', 'default'], 1, '1 error (1 major-sdo-id), 1 warning'],
  [['--profile', 'default', '--ignore', 'major-sdo-id', '--ignore', 'rate'], 0, '0 errors, 1 warning'],
])('a message with a warning, under %j, exits with %i', async (args, status, summary) => {
  const { stderr, exitCode } = await decode(sync.toString('hex').replace(/^1012/, '1022'), ...args);
  expect([stderr, exitCode]).toEqual([expect.stringContaining(summary), status]);
});

test('a fault of the whole capture is reported once, at its end, and beside the JSON', async () => {
  const syncs = pcap([1, 2, 3].map((id) => ethernet(encodeMessage({ ...decodeMessage(sync), sequenceId: id }))));
  const line =
    'frame 1: error: Sync pairing: expected a Follow_Up, found none (3 of 3 from 001122fffe334455-1) [no-follow-up]';
  expect(await decode(syncs, '--check')).toMatchObject({ stdout: line, exitCode: 1 });
  expect(await decode(syncs, '--check', '--json')).toMatchObject({
    stderr: expect.stringContaining(line),
    exitCode: 1,
  });
});

test.each([
  ['a strict capture', pcap([ethernet(sync), ethernet(followUp)]), 0],
  ['a malformed message', mixed, 1],
  ['a capture with no PTP', pcap([ethernet(sync, '0806')]), 2],
  ['an unknown link type', pcap([join(sync)], { linkType: 105 }), 2],
])('--check of %s', async (_, input, status) => {
  expect((await decode(input, '--check', '--profile', 'gptp')).exitCode).toBe(status);
});

test.each([
  [['absent.pcap'], '"absent.pcap": there is no such file'],
  [['test'], '"test": it is a folder'],
  [['LICENSE'], '"LICENSE": it is not pcap, pcapng or hex: line 1 has'],
  [['a.pcap', 'b.pcap'], 'given 2 files; expected one'],
  [['--udp-ports', '70000', '-'], '--udp-ports is "70000"; expected'],
  [['--ignore', 'rates', '-'], '--ignore has "rates"; expected one of malformed, '],
  [['--profile', 'power', '-'], 'gptp, default'],
])('%j is refused with status 2', async (args, reason) => {
  const { stderr, exitCode } = await decode('', ...args);
  expect([stderr, exitCode]).toEqual([expect.stringContaining(reason), 2]);
});
