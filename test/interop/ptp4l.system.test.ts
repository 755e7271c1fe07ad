import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cliPath, ptpemu, scratchDir } from '../support/cli.ts';
import { findTool, needs } from '../support/needs.ts';
import { connect, createNamespace } from '../support/netns.ts';
import { PTP4L_NEEDS, SHIPPED_CONFIGS, startPtp4l } from '../support/ptp4l.ts';
import { FAULTY, tsharkFields } from '../support/tshark.ts';

/** The script takes its pace from the stack's intervals. */
const QUICK = { logAnnounceInterval: -1, logMinPdelayReqInterval: -1 };

const END_STATION = ['relay-time', 'relay-correction', 'relay-announce'];
const NEVER_LEADS = ['sync-rate', 'announce-rate', 'sync-timestamps', 'interval-request', 'worse-grandmaster'].concat([
  'as-capable',
  'better-grandmaster',
  'sync-timeout',
  'announce-timeout',
]);

const STACKS = [
  { name: 'an end station', settings: QUICK, ports: 1, notApplicable: END_STATION },
  { name: 'a boundary clock', settings: QUICK, ports: 2, notApplicable: ['relay-correction'] },
  {
    name: 'a transparent clock',
    settings: { ...QUICK, clock_type: 'P2P_TC' },
    ports: 2,
    notApplicable: NEVER_LEADS,
  },
];

/** The tester's namespace and the stack's, with a cable for each port. Both ends of a cable have the same name. */
async function cabled(ports) {
  const [tester, stack] = await Promise.all([createNamespace(), createNamespace()]);
  onTestFinished(() => Promise.all([tester.remove(), stack.remove()]));
  const names = ['near', 'far'].slice(0, ports);
  for (const name of names) {
    await connect({ namespace: tester, interface: name }, { namespace: stack, interface: name });
    await vi.waitFor(async () => expect((await tester.ip('link', 'show', name)).stdout).toContain('state UP'), 10_000);
  }
  const start = (args, wrapper = []) => {
    const [command, ...rest] = [...wrapper, process.execPath, cliPath, 'interop', ...args];
    return tester.spawn(command, rest, { cwd: scratchDir() });
  };
  return { tester, stack, names, start };
}

async function runAgainst({ settings, ports, args = [] }) {
  const { stack, names, start } = await cabled(ports);
  const ptp4l = startPtp4l(
    stack,
    names,
    { tx_timestamp_timeout: 1000, ...settings },
    join(SHIPPED_CONFIGS, 'gPTP.cfg'),
  );
  const out = scratchDir();
  const result = await start([...names.flatMap((name) => ['--interface', name]), '--out', out, ...args]);
  return { ...result, out, log: ptp4l.log() };
}

const resultIn = (out) => JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));

const UNPROVED = [
  {
    settings: { ...QUICK, slaveOnly: 1, neighborPropDelayThresh: 1 },
    ports: 1,
    args: ['--latency', '0ns'],
    says: /^UNKNOWN: .* nothing shows that it takes time or serves it/m,
  },
  { settings: { delay_mechanism: 'E2E' }, ports: 1, says: /^UNKNOWN: .* end-to-end delay is not tested/m },
  {
    settings: { ...QUICK, ingressLatency: 900_000 },
    ports: 2,
    args: ['--tolerance', '5us'],
    says: /^relay-time +FAIL +the relayed time is off by -4\d\d us/m,
  },
];

// The six run side by side, as each takes most of a minute.
test('ptp4l passes as an end station and as either kind of relay, but not when it is set up wrongly', async (context) => {
  needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'tshark'] });
  const [runs, unproved] = await Promise.all([STACKS, UNPROVED].map((stacks) => Promise.all(stacks.map(runAgainst))));
  for (const [index, { stdout, exitCode }] of unproved.entries()) {
    expect.soft([stdout, exitCode]).toEqual([expect.stringMatching(UNPROVED[index].says), 1]);
  }
  for (const [index, { stdout, stderr, exitCode, out, log }] of runs.entries()) {
    const { name, notApplicable } = STACKS[index];
    const { checks, capture } = resultIn(out);
    const named = (wanted) => checks.filter(({ status }) => status === wanted).map((check) => check.name);
    expect.soft([named('fail'), exitCode], `${name}\n${stdout}\n${log}`).toEqual([[], 0]);
    expect.soft(named('not-applicable'), name).toEqual(notApplicable);
    expect(stderr).toMatch(/^ptpemu will act as a grandmaster on near/);
    expect.soft(await tsharkFields(capture, ['frame.number'], `!ptp || ${FAULTY}`)).toEqual([]);
    expect.soft(await ptpemu(['decode', '--check', capture])).toMatchObject({ exitCode: 0 });
  }
});

test('a wrong interface, a missing capability, a silent cable and an interruption each say what happened', async (context) => {
  needs(context, PTP4L_NEEDS);
  const { tester, start } = await cabled(2);
  const silent = start(['--interface', 'far', '--json']);
  const withoutRaw = [findTool('setpriv'), '--bounding-set=-net_raw', '--inh-caps=-net_raw'];
  expect(await start(['--interface', 'near'], withoutRaw)).toMatchObject({
    stderr: expect.stringContaining('needs root or CAP_NET_RAW'),
    exitCode: 2,
  });
  expect(await start(['--interface', 'nowhere'])).toMatchObject({
    stderr: expect.stringMatching(/near.*but got "nowhere"/),
    exitCode: 2,
  });

  const out = scratchDir();
  writeFileSync(join(out, 'result.json'), '{ "verdict": "pass" }');
  const interrupted = start(['--interface', 'near', '--out', out, '--junit', join(out, 'ci.xml')]);
  let stderr = '';
  interrupted.stderr.on('data', (text) => {
    stderr += text;
  });
  const said = (text) => vi.waitFor(() => expect(stderr).toContain(text), 8000);
  await said('will act as a grandmaster');
  await tester.ip('link', 'set', 'near', 'down');
  await said('near is down');
  expect(resultIn(out).verdict).toBe('unknown');
  interrupted.kill('SIGINT');
  expect(await interrupted).toMatchObject({ stderr: expect.stringContaining('no verdict'), exitCode: 1 });
  expect((await ptpemu(['decode', join(out, 'unfinished.pcap')])).stdout).toContain('Pdelay_Req');
  expect(readFileSync(join(out, 'ci.xml'), 'utf8')).toContain('tests="29" failures="0" errors="29"');
  expect(readFileSync(join(out, 'junit.xml'), 'utf8')).toBe(readFileSync(join(out, 'ci.xml'), 'utf8'));

  const { stdout, exitCode } = await silent;
  const { verdict, counts, checks } = JSON.parse(stdout);
  expect([verdict, counts.passed, counts.failed, exitCode]).toEqual(['unknown', 0, 0, 1]);
  expect(checks[0]).toMatchObject({ name: 'contact', remedy: expect.stringContaining('Is the stack running') });
});
