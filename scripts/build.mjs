// Bundles src/ into dist/. With --clean, it first removes what earlier builds left.
import { copyFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';

const forNode = { platform: 'node', target: 'node20', format: 'esm' };

const bundles = [
  {
    ...forNode,
    entryPoints: {
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      'study-worker': 'src/study/worker.ts',
      'montecarlo-worker': 'src/montecarlo/worker.ts',
    },
    packages: 'external',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  },
  { ...forNode, entryPoints: { wire: 'src/wire/index.ts' } },
  // A run starts this one 101 times, so it is a single file with nothing to resolve.
  { ...forNode, format: 'cjs', entryPoints: { node: 'src/live/node-main.ts' }, outExtension: { '.js': '.cjs' } },
  { platform: 'browser', format: 'esm', minify: true, entryPoints: { 'page/app': 'src/page/main.ts' } },
  { loader: { '.html': 'copy' }, entryPoints: { 'page/index': 'src/page/index.html' } },
];

if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });

for (const bundle of bundles) {
  const options = { bundle: true, outdir: 'dist', write: false, logLevel: 'warning', loader: { '.proto': 'text' } };
  const { outputFiles } = await build({ ...options, ...bundle });
  // Chunks first, and each file by renaming, so that a command that starts meanwhile never loads half a build.
  for (const { path, contents } of outputFiles.toSorted(
    (a, b) => b.path.includes('chunks') - a.path.includes('chunks'),
  )) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents, { mode: path.endsWith('cli.js') ? 0o755 : 0o644 });
    renameSync(`${path}.${process.pid}`, path);
  }
}

// npm packs no package-lock.json, yet an image built from an installed package should get the tested versions.
copyFileSync('package-lock.json', 'dist/image-lock.json');
