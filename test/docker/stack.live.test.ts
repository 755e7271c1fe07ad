import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ptpemu } from '../support/cli.ts';
import { eventually, startEngine } from '../support/docker-engine.ts';
import { checkout, importNode, importPrometheus } from '../support/docker-images.ts';
import { composeStack, prometheusOf, STACK_NEEDS } from '../support/docker-stack.ts';
import { missing, needs } from '../support/needs.ts';
import { dashboards, largestAbs, panelTitled, runTarget } from './grafana-queries.ts';
import { panelExpectations } from './panel-expectations.ts';

// One stack, built from the checkout's sources, serves these tests in turn. Past 9 hops, text and numbers sort apart.
const HOPS = 11;
const NAME = `a "b" \${HOME} $$ {{.c}} \\ #é\u2028: 😀`;
// Harmless, and gives node 1 something to drop.
const LOSS = { at: '8s', for: '6s', type: 'loss', link: [0, 1], messages: ['Sync'], probability: '20%' };
const IMAGE = 'ptpemu:test';
const metricsUrl = 'http://127.0.0.1:19319/metrics';

let engine;
let stack;
let prometheus;
const fired = new Set();

beforeEach((context) => needs(context, STACK_NEEDS));
afterAll(() => engine?.stop());
beforeAll(async () => {
  if (missing(STACK_NEEDS)) return;
  engine = await startEngine();
  await importNode(engine);
  await importPrometheus(engine);
  const cwd = engine.dir;
  writeFileSync(
    join(cwd, 'named.json'),
    JSON.stringify({ extends: 'iec60802', hops: HOPS, nodes: { 2: { name: NAME } }, faults: [LOSS] }),
  );
  await ptpemu(['compose', 'named.json'], { cwd, reject: true, stdout: { file: join(cwd, 'compose.yaml') } });
  const settings = { PTPEMU_IMAGE: IMAGE, PTPEMU_PORT: '19319', PTPEMU_PROMETHEUS_PORT: '19090', PTPEMU_RECORD: '1' };
  stack = composeStack(engine, join(cwd, 'compose.yaml'), settings);
  prometheus = prometheusOf(engine, 19090);
  await stack.compose('build');
  await stack.compose('up', '--detach', 'node-3', 'node-0');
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
  fired.add(name);
}

test('containers that started in any order come in sync, with names as text and valid metrics', async () => {
  await until('sum(ptp_in_sync)', HOPS);
  expect((await prometheus.query('ptpemu_node_info{node="2"}'))[0].metric.name).toBe(NAME);
  const { all } = await execa('promtool', ['check', 'metrics'], {
    input: `${await engine.get(metricsUrl)}\n`,
    all: true,
  });
  expect(all).toBe('');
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

test("every panel's queries give the labels and the magnitude that it expects", async () => {
  await until('ptpemu_model_time_seconds > bool 20', 1);
  await until('count(ALERTS)', undefined);
  for (const { title, panels, templating } of dashboards) {
    const expectations = panelExpectations(HOPS)[title];
    expect(panels.map((panel) => [panel.title, panel.targets.length])).toEqual(
      Object.entries(expectations).map(([name, targets]) => [name, targets.length]),
    );
    for (const panel of panels) {
      for (const [index, target] of panel.targets.entries()) {
        const expected = expectations[panel.title][index];
        const series = await runTarget(prometheus, target, { spanS: expected.spanS });
        const where = `${panel.title}: ${target.expr}`;
        expect.soft(series.length > 0, where).toBe(true);
        expect.soft(largestAbs(series), where).toBeGreaterThanOrEqual(expected.least);
        expect.soft(largestAbs(series), where).toBeLessThanOrEqual(expected.most);
        const inLegend = [...(target.legendFormat ?? '').matchAll(/\{\{(\w+)}}/g)].map(([, label]) => label);
        for (const { labels } of series)
          expect(Object.keys(labels), where).toEqual(expect.arrayContaining([...expected.labels, ...inLegend]));
      }
    }
    const [, selector, label] = /^label_values\((.+), (\w+)\)$/.exec(templating.list[0].query.query);
    expect(await prometheus.api(`label/${label}/values`, { 'match[]': selector })).toEqual(
      expect.arrayContaining(['1', `${HOPS}`]),
    );
  }
});

test('the panels by hop and node have a row for each, and nodes come in numeric order', async () => {
  const numbers = Array.from({ length: HOPS + 1 }, (_, node) => `${node}`);
  const rows = await runTarget(prometheus, panelTitled('Sync state').targets[0]);
  expect(rows.map(({ labels }) => labels.node)).toEqual(numbers);
  for (const title of ['dTE against hop number', 'Largest abs dTE, by hop and time']) {
    for (const target of panelTitled(title).targets) {
      const labels = (await runTarget(prometheus, target)).map((series) => series.labels);
      expect(labels.sort((a, b) => a.hop - b.hop)).toEqual(numbers.slice(1).map((hop) => ({ hop })));
    }
  }
});

test('a fault needs the token, fires the TE alert, is marked, and keeps its peak on a coarse plot', async () => {
  const post = ['--header', 'Content-Type: application/json', '--data', '{"type":"stop","node":1}'];
  await expect(engine.get('http://127.0.0.1:19319/api/faults', post)).rejects.toThrow(/needs its token/);
  await inMonitor('ptpemu', 'fault', ...'delay link=9-10 messages=Sync delay=5us for=1s'.split(' '));
  await untilFiring('TimeErrorOverBudget', [10, 11]);

  for (const { annotations } of dashboards) {
    const marks = await runTarget(prometheus, annotations.list[0].target, { spanS: 600, stepS: 30 });
    marks.sort((a, b) => a.labels.id - b.labels.id);
    expect(marks.map(({ labels }) => labels.type)).toEqual(['loss', 'delay']);
    expect(marks[1].labels.description).toMatch(/9.*10/);
  }
  await until('max(max_over_time(ptp_time_error_max_abs_seconds[3s])) < bool 1e-6', 1);
  const worst = await runTarget(prometheus, panelTitled('Worst TE against the limit').targets[0], {
    spanS: 0,
    stepS: 300,
  });
  expect(largestAbs(worst)).toBeGreaterThan(4000);
});

test('a frozen container shows as lag', async () => {
  await engine.docker(['pause', stack.containerOf(`node-${HOPS}`)]);
  await untilFiring('HostLagging');
  await engine.docker(['unpause', stack.containerOf(`node-${HOPS}`)]);
});

test('a stopped relay shows as down, those behind it as out of sync, and it rejoins at a new address', async () => {
  const addressOf = async () => (await stack.inspect('node-8')).NetworkSettings.Networks.ptpemu_default.IPAddress;
  const oldAddress = await addressOf();
  await stack.compose('stop', 'node-8');
  expect((await stack.inspect('node-8')).State.ExitCode).toBe(0);
  await untilFiring('NodeDown', [8]);
  await untilFiring('NodeOutOfSync', [9, 10, 11]);

  // Another container takes the address that was freed.
  await engine.docker(['run', '--detach', '--network', 'ptpemu_default', IMAGE, 'monitor', '--hops', '1']);
  await stack.compose('start', 'node-8');
  expect(await addressOf()).not.toBe(oldAddress);
  await until('sum(ptp_in_sync)', HOPS);
});

test('the monitor stops, leaves run files, and adopts the run again without disturbing it', async () => {
  const syncsOf = 'ptp_messages_received_total{node="11", type="Sync"}';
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

test('every alert has fired', () => {
  const [{ rules }] = parse(readFileSync(join(checkout, 'docker/prometheus/alerts.yml'), 'utf8')).groups;
  expect([...fired].sort()).toEqual(rules.map(({ alert }) => alert).sort());
});
