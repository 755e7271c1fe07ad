import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { sortedLines } from '../../hosts/live/support/results.ts';
import { ptpemu } from '../../support/cli.ts';
import { eventually, startEngine } from '../../support/docker-engine.ts';
import { checkout, importNode, importPrometheus } from '../../support/docker-images.ts';
import { composeStack, prometheusOf, STACK_NEEDS } from '../../support/docker-stack.ts';
import { missing, needs } from '../../support/needs.ts';
import { panelData } from '../../views/dashboards/grafana.ts';
import { dashboards } from '../../views/dashboards/requests.ts';

// One stack, built from the checkout's sources, serves these tests in turn.
const HOPS = 5;
const NAME = `a "b" \${HOME} $$ {{.c}} \\ #é\u2028: 😀`;
const IMAGE = 'ptpemu:test';
const PAGE = 'http://localhost:19319';
const SETTINGS = { PTPEMU_IMAGE: IMAGE, PTPEMU_PORT: '19319', PTPEMU_PROMETHEUS_PORT: '19090', PTPEMU_RECORD: '1' };

let engine;
let stack;
let prometheus;

beforeEach((context) => needs(context, STACK_NEEDS));
afterAll(() => engine?.stop());
beforeAll(async () => {
  if (missing(STACK_NEEDS)) return;
  engine = await startEngine();
  await Promise.all([importNode(engine), importPrometheus(engine)]);
  const cwd = engine.dir;
  writeFileSync(
    join(cwd, 'named.json'),
    JSON.stringify({ extends: 'iec60802', hops: HOPS, nodes: { 2: { name: NAME } } }),
  );
  await ptpemu(['compose', 'named.json'], { cwd, reject: true, stdout: { file: join(cwd, 'compose.yaml') } });
  stack = composeStack(engine, join(cwd, 'compose.yaml'), SETTINGS);
  prometheus = prometheusOf(engine, 19090);
  // The engine has no image of ptpemu yet, so this builds it.
  await stack.upWithoutGrafana();
});

const until = (expression, expected) =>
  eventually(async () => expect(await prometheus.value(expression)).toBe(expected));
const nodesOf = async (expression) =>
  (await prometheus.query(expression)).map(({ metric }) => Number(metric.node)).sort((a, b) => a - b);
const inMonitor = (...command) => stack.compose('exec', '-T', 'monitor', ...command);

async function untilFiring(name, nodes) {
  const alert = `ALERTS{alertname="${name}", alertstate="firing"}`;
  await until(`count(${alert})`, nodes?.length ?? 1);
  if (nodes) expect(await nodesOf(alert)).toEqual(nodes);
}

test('after a first `up` the nodes come in sync, with names as text and valid metrics', async () => {
  await until('sum(ptp_in_sync)', HOPS);
  expect((await prometheus.query('ptpemu_node_info{node="2"}'))[0].metric.name).toBe(NAME);
  const { all } = await execa('promtool', ['check', 'metrics'], {
    input: `${await engine.get(`${PAGE}/metrics`)}\n`,
    all: true,
  });
  expect(all).toBe('');
});

test('the image has the files that its commands read', async () => {
  const inImage = (...args) => engine.docker(['run', '--rm', '--network', 'none', IMAGE, ...args]);
  expect((await inImage('analyze', '--help')).stdout).toContain('g8273.2-a');
  expect((await inImage('compose', '--hops', '1', '--out', 'stack')).stderr).toContain('Wrote the stack');
});

test('nodes hold ports 319 and 320 without root, and only loopback is published', async () => {
  const inNode = async (...command) => (await engine.docker(['exec', stack.containerOf('node-1'), ...command])).stdout;
  expect(await inNode('id', '-u')).toBe('1000');
  const ports = [...(await inNode('cat', '/proc/net/udp')).matchAll(/: 0{8}:(\w{4})/g)].map(([, hex]) =>
    Number.parseInt(hex, 16),
  );
  expect(ports.sort()).toEqual([319, 320]);
  expect((await stack.inspect('monitor')).NetworkSettings.Ports['9319/tcp']).toEqual([
    { HostIp: '127.0.0.1', HostPort: '19319' },
  ]);
});

test('health checks pass where their service runs, and only there', async () => {
  const check = async (service, checkOf) => {
    const [, ...command] = (await stack.inspect(checkOf)).Config.Healthcheck.Test;
    return (await engine.docker(['exec', stack.containerOf(service), ...command], { reject: false })).exitCode;
  };
  for (const service of ['node-1', 'monitor', 'prometheus']) expect(await check(service, service), service).toBe(0);
  expect([await check('monitor', 'node-1'), await check('node-1', 'monitor')]).toEqual([1, 1]);
});

test('testcontainers runs the image', async () => {
  Object.assign(process.env, { ...engine.env, TESTCONTAINERS_RYUK_DISABLED: 'true' });
  const { GenericContainer, Wait } = await import('testcontainers');
  const container = await new GenericContainer(IMAGE)
    .withCommand(['monitor', '--hops', '2'])
    .withHealthCheck({ test: ['CMD', 'ptpemu-health', 'monitor'], interval: 500, retries: 100 })
    .withWaitStrategy(Wait.forHealthCheck())
    .withNetworkMode('none')
    .start();
  const { stdout } = await container.exec(['ptpemu', 'simulate', '--hops', '2', '--duration', '20s', '--json']);
  expect(JSON.parse(stdout).hops.at(-1)).toMatchObject({ hop: 2, node: 2 });
  // With no init process, and no SIGKILL for a minute, only the monitor's own handler gives status 0.
  await container.stop({ timeout: 60_000, remove: false });
  expect((await engine.docker(['wait', container.getId()])).stdout).toBe('0');
});

test('a second `up` recreates nothing', async () => {
  const containers = async () => (await engine.docker(['ps', '--quiet'])).stdout.split('\n').sort();
  const before = await containers();
  await stack.upWithoutGrafana();
  expect(await containers()).toEqual(before);
});

test('the link in the log carries a token that injects a fault, which fires alerts and turns the tiles', async () => {
  const { stdout } = await stack.compose('logs', 'monitor');
  const link = new URL(/Live page: (\S+)/.exec(stdout)[1]);
  expect(link.origin).toBe(PAGE);
  const bearer = `Authorization: Bearer ${new URLSearchParams(link.hash.slice(1)).get('token')}`;
  const fault = { type: 'delay', link: [3, 4], messages: ['Sync'], delay: '5us', for: '5s' };
  const post = (...headers) =>
    engine.get(`${PAGE}/api/faults`, [
      ...['Content-Type: application/json', ...headers].flatMap((header) => ['--header', header]),
      ...['--data', JSON.stringify(fault)],
    ]);
  await expect(post()).rejects.toThrow(/needs its token/);
  await expect(post(bearer, 'Origin: http://localhost:3000')).rejects.toThrow(/another web site/);
  await post(bearer);
  await untilFiring('TimeErrorOverBudget', [4, 5]);

  const view = { endS: Date.now() / 1000, spanS: 60, stepS: 1, variables: {} };
  const tile = async (title) =>
    (
      await panelData(
        prometheus,
        dashboards.chain.panels.find((panel) => panel.title === title),
        view,
      )
    ).lines[0];
  expect((await tile('Worst TE')).name).toBe('over');
  // It counts kinds of alert. The clock's and filtered TE's may have yet to follow TE's.
  expect(await tile('Alerts')).toEqual({ name: 'critical', values: [expect.any(Number)] });
  await inMonitor('ptpemu', 'fault', ...'phase-step node=1 step=10ns'.split(' '));
});

test('a frozen container shows as lag', async () => {
  await engine.docker(['pause', stack.containerOf(`node-${HOPS}`)]);
  await untilFiring('HostLagging');
  await engine.docker(['unpause', stack.containerOf(`node-${HOPS}`)]);
});

test('a stopped relay shows as down, those behind it as out of sync, and it rejoins at a new address', async () => {
  const addressOf = async () => (await stack.inspect('node-3')).NetworkSettings.Networks.ptpemu_default.IPAddress;
  const oldAddress = await addressOf();
  await stack.compose('stop', 'node-3');
  expect((await stack.inspect('node-3')).State.ExitCode).toBe(0);
  await untilFiring('NodeDown', [3]);
  await untilFiring('NodeOutOfSync', [4, 5]);

  // Another container takes the address that was freed.
  await engine.docker([
    'run',
    '--detach',
    '--name',
    'other',
    '--network',
    'ptpemu_default',
    IMAGE,
    'monitor',
    '--hops',
    '1',
  ]);
  await stack.compose('start', 'node-3');
  expect(await addressOf()).not.toBe(oldAddress);
  await engine.docker(['rm', '--force', 'other']);
  await until('sum(ptp_in_sync)', HOPS);
});

test('the monitor stops, leaves run files, and adopts the run again without disturbing it', async () => {
  const syncsOf = 'ptp_messages_received_total{node="5", type="Sync"}';
  const lostOf = 'sum(ptp_lost_syncs_total) + sum(ptp_lost_pdelay_responses_total)';
  // Requests that went early to the stopped relay count as lost once their time has come, and then wait for a report.
  const rejoinedS = await prometheus.value('ptpemu_model_time_seconds');
  await until(`ptpemu_model_time_seconds > bool ${rejoinedS + 4}`, 1);
  const before = await Promise.all(['ptpemu_model_time_seconds', syncsOf, lostOf].map(prometheus.value));
  await stack.compose('stop', 'monitor');
  expect((await stack.inspect('monitor')).State.ExitCode).toBe(0);
  await engine.docker(['cp', `${stack.containerOf('monitor')}:/data/run`, join(engine.dir, 'run')]);
  expect(JSON.parse(readFileSync(join(engine.dir, 'run/summary.json'), 'utf8')).faults).toHaveLength(2);
  await untilFiring('MonitorDown');

  await stack.compose('start', 'monitor');
  await until('sum(ptp_in_sync)', HOPS);
  const after = await Promise.all(['ptpemu_model_time_seconds', syncsOf, lostOf].map(prometheus.value));
  const awayS = after[0] - before[0];
  expect(awayS).toBeGreaterThan(10);
  // Syncs went on at 8 a second. The counts come in reports, which may be a few seconds old.
  expect(after[1] - before[1]).toBeGreaterThan(8 * (awayS - 4));
  expect(after[2]).toBe(before[2]);
  expect(await prometheus.value('ptpemu_faults_total')).toBe(2);
});

test('a run with a plug-in that ends with a missed limit stays ended, and keeps its results', async () => {
  const cwd = engine.dir;
  await stack.compose('down', '--volumes', '--timeout', '1');
  const scenario = '--hops 1 --duration 4s --set limit=1ns --set servo.type=my-pi'.split(' ');
  const plugin = join(checkout, 'examples/my-pi.mjs');
  await ptpemu(['compose', ...scenario, '--plugin', plugin, '--out', 'ending'], { cwd, reject: true });
  const ending = composeStack(engine, join(cwd, 'ending/compose.yaml'), SETTINGS);
  // Containers may start in any order.
  for (const service of ['node-1', 'monitor', 'node-0']) await ending.compose('up', '--detach', service);
  for (const [service, ExitCode] of Object.entries({ 'node-0': 0, 'node-1': 0, monitor: 1 })) {
    const ended = { RestartCount: 0, State: { Status: 'exited', ExitCode } };
    await eventually(async () => expect(await ending.inspect(service)).toMatchObject(ended));
  }
  await engine.docker(['cp', `${ending.containerOf('monitor')}:/data/run`, join(cwd, 'ended')]);
  expect(readdirSync(join(cwd, 'ended')).sort()).toEqual(['samples.csv', 'scenario-as-written.json', 'summary.json']);
  expect(JSON.parse(readFileSync(join(cwd, 'ended/summary.json'), 'utf8'))).toMatchObject({
    limit: { result: 'missed' },
    plugins: [{ name: 'my-pi.mjs' }],
  });
});

test('the plant, with a cut given by name, has the samples of its simulation', async () => {
  const cwd = engine.dir;
  await stack.compose('down', '--volumes', '--timeout', '1', '--remove-orphans');
  const cut = 'faults=[{at: 4s, type: cut, link: [spine-1, spine-3]}]';
  const scenario = ['plant', '--duration', '7s', '--settle', '3s', '--set', cut];
  await ptpemu(['compose', ...scenario, '--containers', '3', '--out', 'plant'], { cwd, reject: true });
  const plant = composeStack(engine, join(cwd, 'plant/compose.yaml'), SETTINGS);
  const services = (await plant.compose('config', '--services')).stdout.match(/^(monitor|node-.*)$/gm);
  await plant.compose('up', '--detach', ...services);
  expect((await engine.docker(['wait', plant.containerOf('monitor')])).stdout).toBe('0');
  await engine.docker(['cp', `${plant.containerOf('monitor')}:/data/run`, join(cwd, 'plant-live')]);
  await ptpemu(['simulate', ...scenario, '--out', 'plant-simulated'], { cwd, reject: true });
  const [live, simulated] = ['plant-live', 'plant-simulated'].map((dir) => sortedLines(join(cwd, dir)));
  expect(simulated.length).toBeGreaterThan(41 * 7 * 7);
  expect(live).toEqual(simulated);
});
