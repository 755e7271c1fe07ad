import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import {
  CASES,
  OSCILLATORS,
  ptp4l,
  runCase,
  runChain,
  timestampNoise,
} from '../../bench/validation/experiments/ptp4l.ts';
import { scratchDir } from '../support/cli.ts';
import { needs } from '../support/needs.ts';
import { lacksDaemons } from '../support/stack.ts';
import { simulateStacks } from '../support/stack-run.ts';
import { FAULTY, tsharkFields } from '../support/tshark.ts';

const reason = lacksDaemons('ptp4l');
beforeEach((context) => void (reason && context.skip(reason)));

test.for(CASES)('$name: the true clock error is that of the closed form', async (each) => {
  expect((await runCase(scratchDir(), each)).departureNs).toBeLessThanOrEqual(each.toleranceNs);
});

test("a chain of 30 multiplies the noise of its timestamps by the loop's gain at each hop", async () => {
  const chain = { hops: 30, oscillator: OSCILLATORS['Constant offsets'], settleS: 120, spanS: 80 };
  const sdNsAt = await runChain(scratchDir(), 'ptp4l', chain);
  const [tenth, twentieth, last] = [10, 20, 30].map((hop) => ({
    ns: sdNsAt(hop),
    ...timestampNoise(hop, chain.spanS),
  }));
  for (const { ns, sdNs, standardError } of [tenth, twentieth, last])
    expect(Math.abs(Math.log(ns / sdNs))).toBeLessThan(3 * standardError);
  // The last ten hops multiply the same noise, so their gain is surer than either deviation.
  expect(Math.abs(Math.log(last.ns / twentieth.ns / (last.sdNs / twentieth.sdNs)))).toBeLessThan(last.standardError);
});

// Both chains have the same oscillators, so a short run is enough. Timestamp errors are drawn apart, and need hours.
test.for(['Temperature cycle', 'White frequency noise'])(
  '%s: ten ptp4l and ten of our boundary clocks agree within a tenth at each hop',
  async (name) => {
    const chain = { hops: 10, oscillator: OSCILLATORS[name], settleS: 70, spanS: 50 };
    const [theirs, ours] = [await runChain(scratchDir(), 'ptp4l', chain), await runChain(scratchDir(), 'ours', chain)];
    for (let hop = 1; hop <= 10; hop++) expect(Math.abs(ours(hop) / theirs(hop) - 1), `hop ${hop}`).toBeLessThan(0.1);
  },
);

const UDP = { profile: 'default', delayMechanism: 'e2e', relay: 'boundary', rateRatio: { method: 'successive-syncs' } };
/** Both daemons draw random numbers for their timers here. */
const MIXED = {
  ...UDP,
  hops: 3,
  duration: '40s',
  driftTracking: false,
  nodes: { 1: ptp4l('default.cfg'), 3: { stack: 'ptpd' } },
};

async function filesOf(scenario) {
  const { dir, out } = await simulateStacks(scratchDir(), scenario, ['--pcap', 'out/run.pcap']);
  const names = readdirSync(out, { recursive: true, encoding: 'utf8' }).filter((name) => name.includes('.'));
  return { dir, files: Object.fromEntries(names.map((name) => [name, readFileSync(join(out, name), 'latin1')])) };
}

test('two runs give the same bytes, and another seed does not', async (context) => {
  needs(context, { tools: ['ptpd'] });
  const [first, second, other] = [await filesOf(MIXED), await filesOf(MIXED), await filesOf({ ...MIXED, seed: 2 })];
  for (const name of ['samples.csv', 'summary.json', 'run.pcap', 'stack-logs/node-1.log', 'stack-logs/node-3.log'])
    expect(first.files[name] === other.files[name], name).toBe(false);
  for (const [name, bytes] of Object.entries(first.files)) expect(second.files[name] === bytes, name).toBe(true);
});

test('tshark reads the capture, and finds in it each Sync of a ptp4l that its follower used', async (context) => {
  needs(context, { tools: ['tshark'] });
  const run = await simulateStacks(scratchDir(), 'gPTP.cfg', [
    '--hops',
    '1',
    '--duration',
    '15s',
    '--pcap',
    'run.pcap',
  ]);
  const capture = join(run.dir, 'run.pcap');
  expect(await tsharkFields(capture, ['frame.number'], FAULTY)).toEqual([]);
  const syncs = await tsharkFields(capture, ['ptp.v2.sequenceid', 'frame.time_epoch'], 'ptp.v2.messagetype == 0');
  const arrivals = syncs.map(
    (sync) => `${sync['ptp.v2.sequenceid']} ${Math.round(sync['frame.time_epoch'] * 1e9) + 500}`,
  );
  const sampled = run.rows
    .filter((row) => row.sequence_id !== undefined)
    .map((row) => `${row.sequence_id} ${Math.round(row.time_s * 1e9)}`);
  expect(sampled.length).toBeGreaterThan(60);
  expect(arrivals).toEqual(expect.arrayContaining(sampled));
});
