// Runs a chain across a Swarm of two private engines, and compares its TE with simulate's: npm run bench:swarm
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { eventually, startEngine } from '../test/support/docker-engine.ts';
import { checkout, importNode, importPrometheus, STAND_INS } from '../test/support/docker-images.ts';
import { agreement, syncsIn } from '../test/support/docker-samples.ts';
import { STACK_NEEDS } from '../test/support/docker-stack.ts';
import { missing } from '../test/support/needs.ts';

type Engine = Awaited<ReturnType<typeof startEngine>>;

const [HOPS, SETTLE_S, DURATION_S] = [9, 10, 40];
const SCENARIO = ['--hops', `${HOPS}`, '--duration', `${DURATION_S}s`];

const ptpemu = (...args: string[]) => execa(process.execPath, [join(checkout, 'dist/cli.js'), ...args]);
const printed = async (host: Engine, ...args: string[]) => (await host.docker(args)).stdout;

/** Joins the engines' namespaces with a veth pair. */
async function formSwarm(manager: Engine, worker: Engine) {
  await manager.inside('ip', ['link', 'add', 'lan', 'type', 'veth', 'peer', 'name', 'lan', 'netns', worker.name]);
  for (const [index, host] of [manager, worker].entries()) {
    await host.inside('ip', ['address', 'add', `192.0.2.${index + 1}/24`, 'dev', 'lan']);
    await host.inside('ip', ['link', 'set', 'lan', 'up']);
  }
  await manager.docker(['swarm', 'init', '--advertise-addr', '192.0.2.1']);
  const joinToken = await printed(manager, 'swarm', 'join-token', '--quiet', 'worker');
  await worker.docker(['swarm', 'join', '--token', joinToken, '192.0.2.1:2377']);
}

async function deploy(manager: Engine, worker: Engine) {
  const [cwd, archive] = [join(manager.dir, 'stack'), join(manager.dir, 'image.tar')];
  // Some containers get two nodes, and the rest one.
  await ptpemu('compose', ...SCENARIO, '--swarm', `${manager.name},${worker.name}`, '--containers', '8', '--out', cwd);
  await importNode(manager);
  await importPrometheus(manager);
  const base = `NODE_IMAGE=${STAND_INS.PTPEMU_NODE_IMAGE}`;
  await manager.docker(['build', '--tag', 'ptpemu', '--file', 'docker/Dockerfile', '--build-arg', base, '.'], { cwd });
  await manager.docker(['save', '--output', archive, 'ptpemu']);
  await worker.docker(['load', '--input', archive]);

  // Swarm tries to pull any image that is not named by its ID.
  const idOf = (image: string) => printed(manager, 'inspect', '--format', '{{.Id}}', image);
  const env = {
    ...manager.env,
    PTPEMU_IMAGE: await idOf('ptpemu'),
    PTPEMU_PROMETHEUS_IMAGE: await idOf(STAND_INS.PTPEMU_PROMETHEUS_IMAGE),
  };
  writeFileSync(join(cwd, 'no-grafana.yaml'), '{ version: "3.8", services: { grafana: { deploy: { replicas: 0 } } } }');
  await manager.docker(['secret', 'create', 'ptpemu-token', '-'], { input: `${randomBytes(32).toString('hex')}\n` });
  const files = ['-c', 'compose.yaml', '-c', 'no-grafana.yaml'];
  await manager.docker(['stack', 'deploy', '--resolve-image', 'never', ...files, 'ptp'], { cwd, env });
}

async function judge(manager: Engine, worker: Engine) {
  const containerOf = (service: string) =>
    printed(manager, 'ps', '--latest', '--quiet', '--filter', `name=ptp_${service}`);
  await eventually(async () => {
    const url = 'http://127.0.0.1:9090/api/v1/query?query=sum(ptp_in_sync)';
    const answer = await printed(manager, 'exec', await containerOf('prometheus'), 'wget', '-qO-', url);
    assert.equal(JSON.parse(answer).data.result[0].value[1], `${HOPS}`);
  }, 180);
  console.log(`Prometheus sees ${HOPS} nodes in sync.`);
  const monitor = await containerOf('monitor');
  assert.equal(await manager.get('http://127.0.0.1:9319/healthz'), 'ok');
  assert.equal(await printed(manager, 'exec', monitor, 'ptpemu', 'fault', '--list'), 'No faults.');

  for (const [host, expected] of [
    [manager, '0-4'],
    [worker, '5-9'],
  ] as const) {
    const services = await printed(
      host,
      'ps',
      '--filter',
      'name=ptp_node',
      '--format',
      '{{.Label "com.docker.swarm.service.name"}}',
    );
    const numbers = (services.match(/\d+/g) ?? []).map(Number);
    assert.equal(`${Math.min(...numbers)}-${Math.max(...numbers)}`, expected);
    console.log(`Host ${host.name} runs nodes ${expected}.`);
  }

  assert.equal(await printed(manager, 'wait', monitor), '0');
  const [live, simulated] = [join(manager.dir, 'live'), join(manager.dir, 'simulated')];
  await manager.docker(['cp', `${monitor}:/data/run`, live]);
  await ptpemu('simulate', ...SCENARIO, '--out', simulated);
  const expected = syncsIn(simulated, SETTLE_S, DURATION_S);
  const { share, largestDifferenceNs } = agreement(syncsIn(live, SETTLE_S, DURATION_S), expected);
  console.log(`Of simulate's ${expected.length} Syncs, the Swarm has ${(100 * share).toFixed(2)}%.`);
  console.log(`Their TE differs by at most ${largestDifferenceNs.toFixed(3)} ns.`);
  assert.ok(share >= 0.99 && largestDifferenceNs <= 5, 'the Swarm and simulate disagree');
}

const lacking = missing({ ...STACK_NEEDS, compose: false });
if (lacking) throw new Error(`this benchmark ${lacking}`);

const engines: Engine[] = [];
const stopAll = () => Promise.all(engines.map((engine) => engine.stop()));
process.once('SIGINT', () => stopAll().finally(() => process.exit(130)));
try {
  while (engines.length < 2) engines.push(await startEngine());
  const [manager, worker] = engines;
  await formSwarm(manager, worker);
  await deploy(manager, worker);
  await judge(manager, worker);
} finally {
  await stopAll();
}
