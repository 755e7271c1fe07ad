// Runs the committed compose.yaml in full, Grafana aside, on a private engine: npm run bench:compose -- --span 300
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { eventually, startEngine } from '../test/support/docker-engine.ts';
import { checkout, importNode, importPrometheus } from '../test/support/docker-images.ts';
import { agreement, syncsIn } from '../test/support/docker-samples.ts';
import { composeStack, prometheusOf, STACK_NEEDS } from '../test/support/docker-stack.ts';
import { missing } from '../test/support/needs.ts';
import { containersCpuS, machineCpuS, memoryMb } from './cgroup-usage.ts';

const HOPS = 100;
const spanS = Number(parseArgs({ options: { span: { type: 'string', default: '300' } } }).values.span);
if (!Number.isInteger(spanS) || spanS < 5) throw new Error('--span: expected whole seconds, 5 or more');
const lacking = missing(STACK_NEEDS);
if (lacking) throw new Error(`this benchmark ${lacking}`);

const nowS = () => performance.now() / 1000;
const show = (name: string, value: string) => console.log(`${name.padEnd(44)} ${value}`);

function deviationNs(syncs: { hop: number; teNs: number }[]): number {
  const values = syncs.filter(({ hop }) => hop === HOPS).map(({ teNs }) => teNs);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
}

const engine = await startEngine();
const stack = composeStack(engine, join(checkout, 'compose.yaml'), { PTPEMU_RECORD: '1' });
const prometheus = prometheusOf(engine);

async function start() {
  await importNode(engine);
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

async function watch() {
  const losses = () => prometheus.value('sum(ptp_sync_losses_total) + sum(ptpemu_node_restarts_total)');
  const [fromS, lossesBefore] = [await prometheus.value('ptpemu_model_time_seconds'), await losses()];
  const before = { wallS: nowS(), containersS: containersCpuS(engine.name), machineS: machineCpuS() };
  await sleep(spanS * 1000);
  const cores = (cpuS: number) => `${(cpuS / (nowS() - before.wallS)).toFixed(2)} cores`;
  show('CPU, containers', cores(containersCpuS(engine.name) - before.containersS));
  show('CPU, whole machine', cores(machineCpuS() - before.machineS));

  const overSpan = (aggregate: string, expression: string) =>
    prometheus.value(`${aggregate}_over_time((${expression})[${spanS}s:1s])`);
  const fewest = await overSpan('min', 'sum(ptp_in_sync)');
  const stayed = fewest === HOPS && (await losses()) === lossesBefore;
  show(`All ${HOPS} stayed in sync for ${spanS} s`, stayed ? 'yes' : `NO (fewest in a scrape: ${fewest})`);
  show('Scrapes that succeeded', `${(100 * (await overSpan('avg', 'up'))).toFixed(1)}%`);
  show('Worst lag', `${(await overSpan('max', 'max(ptpemu_lag_max_seconds)')).toFixed(3)} s`);
  const memory = memoryMb(engine.name, engine.dir);
  show('Memory (PSS), containers', `${memory.containers.toFixed(0)} MB`);
  show('Memory (PSS), engine and shims', `${memory.engine.toFixed(0)} MB`);
  return { fromS, stayed };
}

async function compareWithSimulate(fromS: number) {
  const toS = fromS + spanS;
  const [liveDir, simulatedDir] = [join(engine.dir, 'live'), join(engine.dir, 'simulated')];
  // The last samples of the span are still on their way to the monitor.
  await sleep(5000);
  await stack.compose('stop', 'monitor');
  await engine.docker(['cp', `${stack.containerOf('monitor')}:/data/run`, liveDir]);
  const stopS = nowS();
  await stack.compose('stop');
  show('Stopping the other containers', `${(nowS() - stopS).toFixed(0)} s`);
  const simulate = ['simulate', '--duration', `${Math.ceil(toS)}s`, '--out', simulatedDir];
  await execa(process.execPath, [join(checkout, 'dist/cli.js'), ...simulate]);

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
  const { fromS, stayed } = await watch();
  const agrees = await compareWithSimulate(fromS);
  if (!stayed || !agrees) process.exitCode = 1;
} catch (error) {
  console.error(
    (await engine.docker(['logs', '--tail', '10', stack.containerOf('monitor')], { reject: false })).stderr,
  );
  throw error;
} finally {
  await engine.stop();
}
