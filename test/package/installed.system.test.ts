import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ENGINE_NEEDS, eventually, startEngine } from '../support/docker-engine.ts';
import { checkout, importNode } from '../support/docker-images.ts';
import { composeStack } from '../support/docker-stack.ts';
import { missing, needs } from '../support/needs.ts';
import { guarded, lacksDaemons } from '../support/stack.ts';

const root = mkdtempSync(join(tmpdir(), 'ptpemu-package-'));
const tree = join(root, 'tree');
const SOURCES = { 'npm pack': tarball, 'a git URL': () => `git+file://${tree}` };
let engine;

// A space and a dollar sign, which the paths in a stack file must survive.
const folderFor = (way) => join(root, `$from ${way}`);

async function install(way) {
  const cwd = folderFor(way);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  await execa('npm', ['install', '--prefer-offline', '--no-audit', await SOURCES[way]()], { cwd });
}

async function prepareEngine() {
  if (missing(ENGINE_NEEDS)) return;
  engine = await startEngine();
  await importNode(engine);
}

// `prepare` empties dist/, so packing works on a copy of what git would commit.
beforeAll(async () => {
  const { stdout } = await execa('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: checkout,
  });
  for (const file of stdout.split('\0')) {
    if (file && existsSync(join(checkout, file))) cpSync(join(checkout, file), join(tree, file));
  }
  const git = (...args) =>
    execa('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd: tree });
  await git('init');
  await git('add', '--all');
  await git('commit', '--no-gpg-sign', '--no-verify', '--message', 'Copy');
  // All must end before a failure is thrown, or an engine that starts late would not be stopped.
  const steps = [prepareEngine(), ...Object.keys(SOURCES).map(install)];
  await Promise.allSettled(steps);
  await Promise.all(steps);
});

afterAll(async () => {
  await engine?.stop();
  rmSync(root, { recursive: true, force: true });
});

async function tarball() {
  symlinkSync(join(checkout, 'node_modules'), join(tree, 'node_modules'));
  await execa('npm', ['pack', '--pack-destination', root], { cwd: tree });
  rmSync(join(tree, 'node_modules'));
  return join(
    root,
    readdirSync(root).find((name) => name.endsWith('.tgz')),
  );
}

const installedFrom = (way) => {
  const cwd = folderFor(way);
  return { cwd, ptpemu: (...args) => execa(join(cwd, 'node_modules/.bin/ptpemu'), args, { cwd }) };
};

describe.each(Object.keys(SOURCES))('installed from %s', (way) => {
  const { cwd, ptpemu } = installedFrom(way);

  test('every preset is there, and the same files as by the other way', async () => {
    // The names of the chunks hold a hash, which depends on where the build found its packages.
    const filesFrom = (each) =>
      readdirSync(join(folderFor(each), 'node_modules/ptpemu'), { recursive: true })
        .map((path) => path.replace(/-\w{8}\.js/, '.js'))
        .sort();
    for (const other of Object.keys(SOURCES).filter((each) => each !== way))
      expect(filesFrom(way)).toEqual(filesFrom(other));
    const presets = (dir) => readdirSync(join(dir, 'scenarios'), { recursive: true }).sort();
    expect(presets(join(cwd, 'node_modules/ptpemu'))).toEqual(presets(tree));
    expect((await ptpemu('scenarios')).stdout).toContain('iec60802');
  });

  test('simulate, decode and report work', async () => {
    const short = ['--hops', '3', '--duration', '20s', '--settle', '5s'];
    await ptpemu('simulate', ...short, '--out', 'one', '--pcap', 'one.pcap');
    await ptpemu('simulate', ...short, '--out', 'study', '--replications', '2');
    const [one, study] = ['one', 'study'].map((dir) =>
      JSON.parse(readFileSync(join(cwd, dir, 'summary.json'), 'utf8')).hops.at(-1),
    );
    expect(study.samples / one.samples).toBeCloseTo(2, 1);

    const frames = (await ptpemu('decode', 'one.pcap', '--json')).stdout.split('\n').map((line) => JSON.parse(line));
    expect(frames.filter(({ messageType }) => messageType === 'Follow_Up').length).toBeGreaterThan(400);
    await ptpemu('report', 'one', '--out', 'report.html');
    expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toContain('MTIE');
  });

  test('a user who is not root gets a verdict on their own ptp4l configuration with one command', async (context) => {
    const reason = lacksDaemons('ptp4l');
    if (reason) context.skip(reason);
    // A Debian user has no sbin on the PATH.
    const path = `PATH=${dirname(process.execPath)}:/usr/bin:/bin`;
    const simulate = (text) => {
      writeFileSync(join(cwd, 'my.cfg'), `[global]\nnetwork_transport L2\n${text}\n`);
      return guarded(['env', path, 'node_modules/.bin/ptpemu', 'simulate', 'my.cfg'], { cwd });
    };
    const met = await simulate('delay_mechanism P2P');
    expect(met).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/Limit of 1us on clock error met/) });
    const free = await simulate('free_running 1');
    expect(free).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/Limit of 1us on clock error missed/) });
  });

  test('run brings its nodes in sync and serves the page', async () => {
    const run = ptpemu('run', '--hops', '3', '--port', '0', '--json');
    onTestFinished(() => void run.kill());
    let log = '';
    run.stderr.on('data', (chunk) => {
      log += chunk;
    });
    const url = await eventually(() => /http:\/\/[\w.]+:\d+/.exec(log)[0]);
    const get = async (path) => {
      const response = await fetch(new URL(path, url));
      expect(response.status, path).toBe(200);
      return response.text();
    };
    await eventually(async () => expect((await get('/metrics')).match(/^ptp_in_sync\{.*} 1$/gm)).toHaveLength(3));
    expect(await get('/')).toContain('app.js');
    await Promise.all(['/app.js', '/app.css'].map(get));
    run.kill('SIGINT');
    expect(JSON.parse((await run).stdout).hops.at(-1).hop).toBe(3);
  });

  test('ptpemu/wire and ptpemu import, with types', async () => {
    writeFileSync(
      join(cwd, 'user.ts'),
      `import { loadScenario, type Plugin } from 'ptpemu';
       import { decodeMessage } from 'ptpemu/wire';
       const sync = Object.assign(new Uint8Array(44), { 0: 0x10, 1: 0x12, 3: 44, 31: 7 });
       console.log(decodeMessage(sync).messageType, loadScenario('iec60802').name);
       export const plugin: Plugin = { servos: { own: () => ({ update: (sync) => sync.rateOffset, restart: Number }) } };
       // @ts-expect-error: unless the types are missing
       export const wrong: number = decodeMessage(sync).messageType;`,
    );
    const tool = (name, ...args) => execa(join(checkout, 'node_modules/.bin', name), args, { cwd });
    const types = ['--typeRoots', join(checkout, 'node_modules/@types'), '--types', 'node'];
    await tool('tsc', '--strict', '--module', 'nodenext', '--target', 'es2023', ...types, 'user.ts');
    expect((await execa(process.execPath, ['user.js'], { cwd })).stdout).toBe('Sync iec60802');
  });
});

describe('the installed package', () => {
  const { cwd, ptpemu } = installedFrom('npm pack');

  test("the manual's plug-in gives the built-in servo's samples, simulated and live", async () => {
    const own = ['--plugin', 'node_modules/ptpemu/examples/my-pi.mjs', '--set', 'servo.type=my-pi'];
    const rowsOf = async (out, ...args) => {
      await ptpemu(...args, '--hops', '3', '--duration', '4s', '--settle', '2s', '--out', out);
      return readFileSync(join(cwd, out, 'samples.csv'), 'utf8')
        .split('\n')
        .sort();
    };
    const builtIn = await rowsOf('built-in', 'simulate');
    expect(builtIn.length).toBeGreaterThan(60);
    expect(await rowsOf('own', 'simulate', ...own)).toEqual(builtIn);
    expect(await rowsOf('own-live', 'run', '--port', '0', ...own)).toEqual(builtIn);
  });

  test('Ethernet works with the binary that koffi ships, and all else works without koffi', async (context) => {
    needs(context, { tools: ['unshare', 'ip'], root: true });
    const cable =
      'ip link add va type veth peer name vb; ip address add 10.0.0.1/24 dev va; for i in lo va vb; do ip link set $i up; done';
    const withPort = (transport) => {
      const run = [
        'run',
        '--hops',
        '1',
        '--duration',
        '1s',
        '--set',
        `externalPorts=[{interface: va, transport: ${transport}}]`,
      ];
      const script = `set -e; ${cable}; sleep 1.2; exec node_modules/.bin/ptpemu "$@"`;
      return execa('unshare', ['--net', 'sh', '-c', script, 'sh', ...run], { cwd, reject: false });
    };
    const koffi = join(cwd, 'node_modules/koffi');
    expect(readdirSync(koffi, { recursive: true }).filter((name) => /\.o$|CMakeCache/.test(name))).toEqual([]);
    expect(await withPort('ethernet')).toMatchObject({ exitCode: 0, stderr: expect.not.stringContaining('koffi') });

    renameSync(koffi, `${koffi}-away`);
    onTestFinished(() => renameSync(`${koffi}-away`, koffi));
    expect(await withPort('ethernet')).toMatchObject({
      failed: true,
      stderr: expect.stringContaining('koffi is not installed'),
    });
    expect(await withPort('udp4')).toMatchObject({
      exitCode: 0,
      stderr: expect.stringContaining('taken by the process'),
    });
    await ptpemu('simulate', '--hops', '1', '--duration', '2s', '--pcap', 'plain.pcap');
    expect((await ptpemu('decode', 'plain.pcap')).stdout).toContain('Follow_Up');
  });

  test('the stacks that compose prints and writes build, and run', async (context) => {
    needs(context, ENGINE_NEEDS);
    writeFileSync(join(cwd, 'printed.yaml'), (await ptpemu('compose', '--hops', '1')).stdout);
    await composeStack(engine, join(cwd, 'printed.yaml')).compose('build');

    await ptpemu('compose', '--hops', '1', '--duration', '3s', '--settle', '0s', '--out', 'stack');
    const stack = composeStack(engine, join(cwd, 'stack/compose.yaml'));
    await stack.compose('build');
    await stack.compose('up', '--detach', 'monitor', 'node-0', 'node-1');
    const containers = ['monitor', 'node-0', 'node-1'].map(stack.containerOf);
    expect((await engine.docker(['wait', ...containers])).stdout).toBe('0\n0\n0');
    await engine.docker(['cp', `${containers[0]}:/data/run`, join(cwd, 'recorded')]);
    expect(JSON.parse(readFileSync(join(cwd, 'recorded/summary.json'), 'utf8')).hops.at(-1).samples).toBeGreaterThan(
      10,
    );
    await stack.compose('down', '--volumes');
  });
});
