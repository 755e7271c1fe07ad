// A daemon decides for itself whom it follows and which Syncs it uses. The results must say so where that is not as planned.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { guardedCli, lacksDaemons } from '../support/stack.ts';

const FAST = '[global]\nlogSyncInterval -3\nlogAnnounceInterval -1\n';

async function simulate(context, config, ...args) {
  const lack = lacksDaemons('ptp4l', 'ptpd');
  if (lack) context.skip(lack);
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'my.conf'), config);
  const scenario = args[0]?.endsWith('e2e') ? [] : ['my.conf', '--hops', '1'];
  const flags = ['--settle', '30s', '--duration', '50s', '--json'];
  const { exitCode, stdout, stderr } = await guardedCli(['simulate', ...scenario, ...args, ...flags], { cwd });
  return { exitCode, stderr, summary: stdout && JSON.parse(stdout) };
}

test.for(['Announce', 'Follow_Up'])(
  'with every %s lost, Syncs still arrive, but ptp4l is in holdover',
  async (type, context) => {
    const { summary } = await simulate(context, FAST, '--set', `faults=[{type: loss, messages: [${type}], at: 40s}]`);
    expect(summary.nodes[1].finalState).toBe('out-of-sync');
    // Of the 10 s, the Announce timeout takes about 2.
    expect(summary.hops[0].holdoverSamples).toBeGreaterThan(8 * 7);
    expect(summary.hops[0].samples).toBeLessThan(8 * 13);
  },
);

test("G.8275, which does not compare priority1, elects the scenario's grandmaster", async (context) => {
  const { exitCode, summary } = await simulate(
    context,
    `${FAST}dataset_comparison G.8275.x\n`,
    '--set',
    'grandmaster=1',
  );
  expect([exitCode, summary.nodes[0].stack.grandmaster]).toEqual([0, '060000fffe000100']);
});

test("a run ends if the scenario's grandmaster follows another node", async (context) => {
  const { exitCode, stderr } = await simulate(context, FAST, '--set', 'nodes.1.stack.options.priority1=1');
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringContaining("node 0 is the scenario's grandmaster, but has lost"),
  ]);
});

test.for(['clockClass 6\npriority1 1', '[eth0]\nmasterOnly 1'])(
  "a grandmaster's file with %j gets a follower",
  async (lines, context) => {
    expect((await simulate(context, FAST + lines)).summary.limit.result).toBe('met');
  },
);

describe("a latency in an interface's section", () => {
  const config = `${FAST}[eth0]\ningressLatency 400\n`;

  test('is warned of, as it cancels between equal nodes', async (context) => {
    expect((await simulate(context, config)).stderr).toContain("no latency for ptp4l's ingressLatency");
  });

  test('gives way to an option, and at one end alone leaves an error of half of it', async (context) => {
    const { summary } = await simulate(context, config, '--set', 'nodes.0.stack.options.ingressLatency=0');
    expect(Math.abs(summary.hops[0].clockErrorMeanNs - 200)).toBeLessThan(5);
  });
});

test("ptpd's offsets are read, though its file sends them elsewhere", async (context) => {
  const config = 'ptpengine:preset=slaveonly\nglobal:statistics_file=/var/log/ptpd.stats\n';
  const stack = 'nodes.1.stack={type: ptpd, config: my.conf}';
  const { summary } = await simulate(context, config, 'boundary-e2e', '--hops', '1', '--set', stack);
  const [{ offsetMeanNs, clockErrorMeanNs }] = summary.hops;
  expect(offsetMeanNs / clockErrorMeanNs).toBeCloseTo(1, 1);
});

const set = (...settings) => settings.flatMap((setting) => ['--set', setting]);
const GPTP = `${FAST}transportSpecific 1\nnetwork_transport L2\ndelay_mechanism P2P\nfollow_up_info 1\nsyncReceiptTimeout 3\n`;

test('the first step of a daemon that has slewed in, and stayed 2 µs off, is a jump', async (context) => {
  const late = 'faults=[{at: 40s, type: delay, messages: [Sync], delay: 10ms}]';
  const config = `${FAST}first_step_threshold 0\nstep_threshold 0.005`;
  const { summary } = await simulate(context, config, ...set('linkDelay=5us', 'linkAsymmetry=2us', late));
  expect(summary.hops[0].stepMaxAbsNs / 10e6).toBeCloseTo(1, 2);
});

test('a ptp4l that cannot be grandmaster is judged in holdover, though its port is MASTER', async (context) => {
  const faults = 'faults=[{at: 35s, type: stop, node: 0}, {at: 40s, type: frequency-step, node: 1, step: 10ppm}]';
  const { summary } = await simulate(
    context,
    GPTP,
    ...set('roles=elected', 'nodes.1.stack.options.gmCapable=0', faults),
  );
  // 10 ppm for 10 s, less the last Sync interval.
  expect(summary.limit.judged[0]).toMatchObject({ result: 'missed', during: 'holdover' });
  expect(summary.limit.maxAbsNs / 100e3).toBeCloseTo(1, 1);
});

test('a system clock stays right when a grandmaster with no PTP timescale takes over', async (context) => {
  // Frequent Announces tell of the new timescale before the next Sync. Otherwise ptp4l itself sees 37 s, and slews.
  const software =
    '[global]\nlogAnnounceInterval -4\ntime_stamping software\npi_proportional_const 0.7\npi_integral_const 0.3';
  const ring = [
    'topology=ring',
    'nodes.0.stack.options.time_stamping=hardware',
    'faults=[{at: 40s, type: stop, node: 0}]',
  ];
  const { summary } = await simulate(context, software, '--hops', '2', ...set(...ring));
  expect(summary.limit.result).toBe('met');
  expect(summary.nodes[1]).toMatchObject({ finalState: 'grandmaster', stack: { grandmaster: '060000fffe000100' } });
});

test('a grandmaster that comes back is compared with the other clocks from its first Sync', async (context) => {
  const back = 'faults=[{at: 32s, for: 10s, type: stop, node: 0}]';
  const { summary } = await simulate(context, `${GPTP}step_threshold 0.00002`, ...set('roles=elected', back));
  expect(summary.clockDifference.ns / summary.hops[0].stepMaxAbsNs).toBeCloseTo(1, 1);
});

test('with software timestamps ptp4l first sets its clock after half a minute, and that is no jump', async (context) => {
  const { summary } = await simulate(context, `${FAST}time_stamping software`);
  expect(summary.hops[0]).toMatchObject({ stepMaxAbsNs: 0, startUpClockErrorMaxAbsNs: expect.any(Number) });
});

test('a step at the last Sync of a daemon whose log is not read is a jump', async (context) => {
  const config = '[global]\npriority1 255\nlogAnnounceInterval -1\nstep_threshold 0.00002\nnetwork_transport L2';
  // ptp4l steps at the third Sync that shows this, which is the run's last.
  const late = 'faults=[{at: 47s, type: phase-step, node: 0, step: 100us}]';
  const nodes = set('nodes.0.stack.options.priority1=1', 'nodes.1.stack.type=mine', 'nodes.1.stack.config=my.conf');
  const keys = set('profile=default', 'delayMechanism=e2e', 'syncInterval=1s', late);
  const { summary } = await simulate(context, config, ...nodes, ...keys, '--program', 'mine=ptp4l');
  expect(summary.hops[0].stepMaxAbsNs / 100e3).toBeCloseTo(1, 2);
});
