import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { findTool } from './needs.ts';

export const checkout = resolve(import.meta.dirname, '../..');

/** The variables that make a stack use the stand-ins, so that nothing is pulled. */
export const STAND_INS = { PTPEMU_NODE_IMAGE: 'stand-in/node', PTPEMU_PROMETHEUS_IMAGE: 'stand-in/prometheus' };

/** An npm cache with all that package-lock.json names: that of .ci/run, or one kept until the lock or the registry changes. */
async function npmCache(project) {
  const registry = (await execa('npm', ['config', 'get', 'registry'])).stdout;
  if (process.env.PTPEMU_NPM_CACHE) return { cache: process.env.PTPEMU_NPM_CACHE, registry };
  const key = createHash('sha256')
    .update(registry)
    .update(readFileSync(join(project, 'package-lock.json')));
  const parent = join(project, 'runs/npm-cache');
  const cache = join(parent, key.digest('hex').slice(0, 16));
  if (!existsSync(cache)) {
    rmSync(parent, { recursive: true, force: true });
    mkdirSync(parent, { recursive: true });
    const cwd = mkdtempSync(join(parent, 'fill-'));
    for (const file of ['package.json', 'package-lock.json']) cpSync(join(project, file), join(cwd, file));
    await execa('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--cache', 'cache'], { cwd });
    renameSync(join(cwd, 'cache'), cache);
    rmSync(cwd, { recursive: true });
  }
  return { cache, registry };
}

/** A root file system with some of this machine's programs, and the libraries that they load. */
async function rootWith(engine, programs) {
  const root = mkdtempSync(join(engine.dir, 'root-'));
  for (const dir of ['etc', 'tmp', 'root', 'usr/bin', 'usr/local/bin']) mkdirSync(join(root, dir), { recursive: true });
  symlinkSync('usr/bin', join(root, 'bin'));
  await execa('chmod', ['1777', join(root, 'tmp')]);
  for (const program of programs) {
    const path = realpathSync(program === 'node' ? process.execPath : findTool(program));
    cpSync(path, join(root, 'usr/bin', program));
    const { stdout } = await execa('ldd', [path], { reject: false });
    for (const library of stdout.match(/\/\S+/g) ?? []) cpSync(realpathSync(library), join(root, library));
  }
  writeFileSync(join(root, 'etc/passwd'), 'root:x:0:0::/root:\nnode:x:1000:1000::/tmp:\nnobody:x:65534:65534::/:\n');
  writeFileSync(join(root, 'etc/group'), 'root:x:0:\nnode:x:1000:\nnobody:x:65534:\n');
  return root;
}

async function importRoot(engine, root, tag, instructions) {
  const changes = ['ENV PATH=/usr/local/bin:/usr/bin', ...instructions].flatMap((line) => ['--change', line]);
  const tar = execa('tar', ['-C', root, '-cf', '-', '.'], { buffer: { stdout: false } });
  await tar.pipe(engine.docker(['import', ...changes, '-', tag]));
  rmSync(root, { recursive: true });
}

/** Stands in for the official slim image, with only programs that it has too, and an npm that works offline. */
export async function importNode(engine, project = checkout) {
  const { cache, registry } = await npmCache(project);
  const root = await rootWith(engine, 'node sh bash env cat chmod chown id mkdir rm'.split(' '));
  cpSync(dirname(dirname(realpathSync(findTool('npm')))), join(root, 'usr/lib/npm'), {
    recursive: true,
    dereference: true,
  });
  symlinkSync('../lib/npm/bin/npm-cli.js', join(root, 'usr/bin/npm'));
  cpSync(cache, join(root, 'npm-cache'), { recursive: true });
  await importRoot(engine, root, STAND_INS.PTPEMU_NODE_IMAGE, [
    `ENV npm_config_offline=true npm_config_cache=/npm-cache npm_config_registry=${registry}`,
  ]);
}

/** This machine's Prometheus, with the official image's user, folders and command. */
export async function importPrometheus(engine) {
  const root = await rootWith(engine, ['prometheus', 'wget']);
  mkdirSync(join(root, 'prometheus'));
  await execa('chown', ['65534:65534', join(root, 'prometheus')]);
  await importRoot(engine, root, STAND_INS.PTPEMU_PROMETHEUS_IMAGE, [
    'USER nobody',
    'WORKDIR /prometheus',
    'ENTRYPOINT ["/bin/prometheus"]',
  ]);
}
