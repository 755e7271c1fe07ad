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
