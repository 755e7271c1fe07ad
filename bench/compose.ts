// Runs a checkout's compose.yaml in full, on a private engine: npm run bench:compose -- --span 300
// In Grafana's place, a process sends Prometheus the Chain dashboard's queries.
// --checkout DIR or --baseline COMMIT runs another build's, and --hops N a smaller stack, as a trial.
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { parseWhole } from '../src/support/refusal.ts';
import { eventually, startEngine } from '../test/support/docker-engine.ts';
import { checkout, importNode, importPrometheus } from '../test/support/docker-images.ts';
import { agreement, syncsIn } from '../test/support/docker-samples.ts';
import { composeStack, prometheusOf, STACK_NEEDS } from '../test/support/docker-stack.ts';
import { missing } from '../test/support/needs.ts';
import { buildBaseline } from './baseline.ts';
import { containersCpuS, machineCpuS, memoryMb } from './cgroup-usage.ts';

const text = { type: 'string' } as const;
const { values: options } = parseArgs({
  options: { span: text, 'warm-up': text, hops: text, checkout: text, baseline: text },
});
const spanS = parseWhole(options.span ?? 300, '--span', 5, 86_400);
const warmUpS = parseWhole(options['warm-up'] ?? 60, '--warm-up', 0, 3600);
const HOPS = parseWhole(options.hops ?? 100, '--hops', 1, 199);
const SYNCS_PER_S = 8;
const lacking = missing(STACK_NEEDS);
if (lacking) throw new Error(`this benchmark ${lacking}`);
const root = options.baseline ? await buildBaseline(options.baseline) : resolve(options.checkout ?? checkout);
const ptpemu = (...args: string[]) =>
  execa(process.execPath, [join(root, 'dist/cli.js'), ...args, '--hops', `${HOPS}`]);

const nowS = () => performance.now() / 1000;
const show = (name: string, value: string) => console.log(`${name.padEnd(44)} ${value}`);

function deviationNs(syncs: { hop: number; teNs: number }[]): number {
  const values = syncs.filter(({ hop }) => hop === HOPS).map(({ teNs }) => teNs);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
}

const engine = await startEngine();
const stackDir = options.hops ? join(engine.dir, 'stack') : root;
const stack = composeStack(engine, join(stackDir, 'compose.yaml'), { PTPEMU_RECORD: '1' });
const prometheus = prometheusOf(engine);

async function start() {
  if (options.hops) await ptpemu('compose', '--out', stackDir);
  await importNode(engine, root);
  await importPrometheus(engine);
  const buildS = nowS();
  await stack.compose('build');
  const upS = nowS();
  show('Image build', `${(upS - buildS).toFixed(0)} s`);
  await stack.upWithoutGrafana();
  show('From `up` to all containers started', `${(nowS() - upS).toFixed(0)} s`);
  await eventually(async () => {
    const inSync = await prometheus.value('sum(ptp_in_sync)');
    if (inSync !== HOPS) throw new Error(`only ${inSync} nodes are in sync`);
  }, 300);
  show(`From \`up\` to ${HOPS} nodes in sync`, `${(nowS() - upS).toFixed(0)} s`);
}

/** The alerts that fired while the run had its model time, which begins once all nodes are up. */
async function alertsFired(): Promise<string[]> {
  const firing = 'ALERTS{alertstate="firing"} and on () ptpemu_model_time_seconds';
  const series = await prometheus.query(
    `count by (alertname) (count_over_time((${firing})[${Math.ceil(nowS())}s:1s]))`,
  );
  return series.map(({ metric }: { metric: { alertname: string } }) => metric.alertname);
}

/** Gives a function that closes the dashboard. Prometheus is published only in the engine's network namespace. */
function openDashboard(): () => Promise<number[]> {
  const args = ['--import', 'tsx', 'bench/dashboard-viewer.ts', 'http://127.0.0.1:9090'];
  const viewer = engine.inside(process.execPath, args, { cwd: checkout, reject: false });
  return async () => {
    viewer.stdin.end();
    const { failed, stdout, stderr } = await viewer;
    if (failed) throw new Error(`the dashboard's queries failed:\n${stderr}`);
    return JSON.parse(stdout);
  };
}

async function watch() {
  const closeDashboard = openDashboard();
  const startedS = await prometheus.value('min_over_time(timestamp(ptpemu_model_time_seconds)[10m:1s])');
  await sleep(Math.max(0, (startedS + warmUpS) * 1000 - Date.now()));
  // Syncs count the model time that the nodes have really worked through, also if they lag.
  const workedS = async () =>
    (await prometheus.value('sum(ptp_messages_received_total{type="Sync"})')) / HOPS / SYNCS_PER_S;
  const workedBeforeS = await workedS();
  const losses = () => prometheus.value('sum(ptp_sync_losses_total) + sum(ptpemu_node_restarts_total)');
  const [fromS, lossesBefore] = [await prometheus.value('ptpemu_model_time_seconds'), await losses()];
  const before = { wallS: nowS(), containersS: containersCpuS(engine.name), machineS: machineCpuS() };
  await sleep(spanS * 1000);
  const [wallS, modelS] = [nowS() - before.wallS, (await workedS()) - workedBeforeS];
  const cost = (cpuS: number) =>
    `${(cpuS / wallS).toFixed(2)} cores, ${(cpuS / modelS).toFixed(3)} s for each model second`;
  show('CPU, containers', cost(containersCpuS(engine.name) - before.containersS));
  show('CPU, whole machine', cost(machineCpuS() - before.machineS));
  const refreshMs = await closeDashboard();
  show('Refreshes of the dashboard, and the slowest', `${refreshMs.length}, ${Math.max(...refreshMs).toFixed(0)} ms`);

  const overSpan = (aggregate: string, expression: string) =>
    prometheus.value(`${aggregate}_over_time((${expression})[${spanS}s:1s])`);
  const fewest = await overSpan('min', 'sum(ptp_in_sync)');
  const stayed = fewest === HOPS && (await losses()) === lossesBefore;
  show(`All ${HOPS} stayed in sync for ${spanS} s`, stayed ? 'yes' : `NO (fewest in a scrape: ${fewest})`);
  show('Scrapes that succeeded', `${(100 * (await overSpan('avg', 'up'))).toFixed(1)}%`);
  const lagS = await overSpan('max', 'max(ptpemu_lag_max_seconds)');
  show(`Worst lag after the first ${warmUpS} s`, `${lagS.toFixed(3)} s`);
  const slowest = await overSpan('min', 'ptpemu_speed_ratio');
  show('Speed held, mean and lowest', `${(modelS / wallS).toFixed(2)}, ${slowest.toFixed(2)}`);
  const alerts = await alertsFired();
  show('Alerts that fired once all nodes were up', alerts.join(', ') || 'none');
  const memory = memoryMb(engine.name, engine.dir);
  show('Memory (PSS), containers', `${memory.containers.toFixed(0)} MB`);
  show('Memory (PSS), engine and shims', `${memory.engine.toFixed(0)} MB`);
  return { fromS, toS: fromS + modelS, passed: stayed && alerts.length === 0 && lagS < 1 };
}

async function compareWithSimulate(fromS: number, toS: number) {
  const [liveDir, simulatedDir] = [join(engine.dir, 'live'), join(engine.dir, 'simulated')];
  // The last samples of the span are still on their way to the monitor.
  await sleep(5000);
  await stack.compose('stop', 'monitor');
  await engine.docker(['cp', `${stack.containerOf('monitor')}:/data/run`, liveDir]);
  const stopS = nowS();
  await stack.compose('stop');
  show('Stopping the other containers', `${(nowS() - stopS).toFixed(0)} s`);
  await ptpemu('simulate', '--duration', `${Math.ceil(toS)}s`, '--out', simulatedDir);

  const [live, simulated] = [syncsIn(liveDir, fromS, toS), syncsIn(simulatedDir, fromS, toS)];
  const [liveNs, simulatedNs] = [deviationNs(live), deviationNs(simulated)];
  const { share, largestDifferenceNs } = agreement(live, simulated);
  show(`TE deviation at hop ${HOPS}, stack`, `${liveNs.toFixed(2)} ns`);
  show(`TE deviation at hop ${HOPS}, simulate`, `${simulatedNs.toFixed(2)} ns`);
  show(
    'Syncs in both, and largest TE difference',
    `${(100 * share).toFixed(2)}%, ${largestDifferenceNs.toFixed(3)} ns`,
  );
  return Math.abs(liveNs / simulatedNs - 1) <= 0.2;
}

process.once('SIGINT', () => engine.stop().finally(() => process.exit(130)));
try {
  await start();
  const { fromS, toS, passed } = await watch();
  const agrees = await compareWithSimulate(fromS, toS);
  if (!passed || !agrees) process.exitCode = 1;
} catch (error) {
  console.error(
    (await engine.docker(['logs', '--tail', '10', stack.containerOf('monitor')], { reject: false })).stderr,
  );
  throw error;
} finally {
  await engine.stop();
}
