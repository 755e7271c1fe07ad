import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { writeCapture } from '../../src/interop/capture-file.ts';
import { reportOf, tableRows, testCasesOf, verdictLine } from '../../src/interop/report.ts';
import { CHECKS } from '../../src/interop/suite.ts';
import { junitOf } from '../../src/verdict/junit.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { needs } from '../support/needs.ts';
import { FAULTY, tsharkFields } from '../support/tshark.ts';
import { runAgainst } from './virtual.ts';

const checks = [
  { name: 'contact', expected: 'an answer', status: 'pass', got: 'it answers', durationS: 0.1 },
  { name: 'sync-rate', expected: 'a < b', status: 'fail', got: '"slow" & late', frame: 7, durationS: 2 },
  { name: 'relay-time', expected: 'our time', status: 'not-applicable', got: 'no relay', durationS: 0 },
];
const run = { interfaces: ['eth0'], profile: 'gptp', durationS: 2.1, capture: 'out/capture.pcap' };
const report = reportOf(checks, run);

test('one failure fails the verdict, and its rows say what came, where, and what was expected', () => {
  expect(verdictLine(report)).toBe(
    'FAIL: 1 passed, 1 failed, 1 did not apply, 26 unknown. Interoperability requirements missed: sync-rate failed. ' +
      'The verdict is on 28 of 29 checks of the gptp profile on eth0.\n',
  );
  expect(tableRows(checks[1])).toMatch(/^sync-rate +FAIL +"slow" & late \(frame 7\)\n +expected: a < b\n$/);
});

test('any one check that never ran leaves the verdict unknown', () => {
  const passed = CHECKS.map(({ name }) => ({ name, status: 'pass', got: 'fine' }));
  expect(reportOf(passed, run).verdict).toBe('pass');
  for (const index of passed.keys()) {
    const { verdict, checks, summary } = reportOf(passed.toSpliced(index, 1), run);
    expect([verdict, checks[index].status]).toEqual(['unknown', 'unknown']);
    expect(summary).toContain('the script ended before its last check');
  }
});

test('an XML parser reads the JUnit file, with its texts intact', () => {
  const xml = junitOf('interop', testCasesOf(report), 'e<th\u00010');
  const { document } = new JSDOM(xml, { contentType: 'text/xml' }).window;
  const suite = document.querySelector('testsuite');
  expect(['tests', 'failures', 'skipped', 'errors'].map((name) => suite.getAttribute(name))).toEqual([
    '29',
    '1',
    '1',
    '26',
  ]);
  expect([0, 1, 10, 2].map((index) => suite.children[index].firstChild.tagName)).toEqual([
    'system-out',
    'failure',
    'skipped',
    'error',
  ]);
  expect(document.querySelector('failure').textContent).toBe(
    'Expected a < b. Got: "slow" & late. See frame 7 of out/capture.pcap.',
  );
});

test('tshark finds the faulty message at the frame that a failure names', async (context) => {
  needs(context, { tools: ['tshark'] });
  const sends = (m) => (m.messageType === 'Announce' && m.sequenceId === 2 ? { ...m, currentUtcOffset: 9472 } : m);
  const { results, frames } = await runAgainst({ sends });
  const path = join(scratchDir(), 'capture.pcap');
  writeCapture(path, frames);
  const filter = `ptp.v2.an.origincurrentutcoffset == 9472 || ${FAULTY}`;
  expect(await tsharkFields(path, ['frame.number', 'frame.time_epoch'], filter)).toEqual([
    {
      'frame.number': [`${results.find(({ name }) => name === 'encodings').frame}`],
      'frame.time_epoch': ['1700000004.000000500'],
    },
  ]);
});

test.each([
  [[], 'expected a stack to test'],
  [['-i', 'a', '-i', 'a'], 'two different ones for a relay'],
  [['-i', 'nowhere0', '--skip', 'rates'], '--skip has "rates"; expected one of sync-rate, '],
  [['-i', 'nowhere0', '--skip', 'takes-or-serves'], '--skip has "takes-or-serves"'],
  [['-i', 'nowhere0', '--domain', '200'], 'expected a whole number from 0 to 127'],
  [['-i', 'nowhere0', '--latency', '5'], '--latency'],
  [['-i', 'nowhere0', '--vlan', '5', '--transport', 'udp4'], '--vlan needs --transport ethernet'],
])('interop %j is refused with status 2', async (args, reason) => {
  expect(await ptpemu(['interop', ...args])).toMatchObject({ stderr: expect.stringContaining(reason), exitCode: 2 });
});
