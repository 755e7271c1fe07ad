// Bundles src/ into dist/. With --clean, it first removes what earlier builds left.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import { generateCodecs } from './generate-codecs.mjs';
import { licencesOf } from './licences.mjs';

const forNode = { platform: 'node', target: 'node20', format: 'esm' };
// A report is passed on without dist/LICENSES.txt, so its script carries d3's notice.
const d3Notice = `/*! d3: ${readFileSync('node_modules/d3-scale/LICENSE', 'utf8')}*/`;
const forBrowser = { platform: 'browser', minify: true, banner: { js: d3Notice } };

const bundles = [
  {
    ...forNode,
    entryPoints: {
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      'whole-network': 'src/hosts/live/whole-network/main.ts',
      'study-worker': 'src/study/replications/worker.ts',
      'bench-worker': 'src/study/characterize/record.ts',
      'montecarlo-worker': 'src/study/montecarlo/worker.ts',
    },
    // The packages that read a scenario are some two hundred files, which take twice as long to load as their bundle.
    // These others start threads from their own files, or only some commands need them.
    external: ['execa', 'pino', 'piscina', 'prom-client', 'protobufjs'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  },
  { ...forNode, entryPoints: { wire: 'src/wire/index.ts' } },
  // A run starts this one 101 times, so it is a single file with nothing to resolve.
  {
    ...forNode,
    format: 'cjs',
    entryPoints: { node: 'src/hosts/live/node-main.ts', 'node-cached': 'src/hosts/live/node-cached.ts' },
    outExtension: { '.js': '.cjs' },
    plugins: [generateCodecs],
    // V8 keeps the source in memory, at two bytes a character if a comment has one beyond Latin-1. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'eof',
    lineLimit: 200,
  },
  {
    ...forNode,
    format: 'cjs',
    entryPoints: { 'stack-launcher': 'src/stack/sandbox/launcher.ts' },
    outExtension: { '.js': '.cjs' },
  },
  { ...forBrowser, format: 'esm', entryPoints: { 'page/app': 'src/views/page/main.ts' } },
  { ...forBrowser, format: 'iife', entryPoints: { 'page/report': 'src/views/report/script.ts' } },
  { loader: { '.html': 'copy' }, entryPoints: { 'page/index': 'src/views/page/index.html' } },
];

if (process.argv.includes('--clean')) rmSync('dist', { recursive: true, force: true });

// V8 tells a stale cache only by the length of its source.
rmSync('dist/node.cache', { force: true });

const inputs = [];
for (const bundle of bundles) {
  const options = { bundle: true, outdir: 'dist', write: false, logLevel: 'warning', loader: { '.proto': 'text' } };
  const { outputFiles, metafile } = await build({ ...options, ...bundle, metafile: true });
  inputs.push(...Object.keys(metafile.inputs));
  // Chunks first, and each file by renaming, so that a command that starts meanwhile never loads half a build.
  for (const { path, contents } of outputFiles.toSorted(
    (a, b) => b.path.includes('chunks') - a.path.includes('chunks'),
  )) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents, { mode: path.endsWith('cli.js') ? 0o755 : 0o644 });
    renameSync(`${path}.${process.pid}`, path);
  }
}

writeFileSync('dist/LICENSES.txt', licencesOf(inputs));

const [flagsModule] = (await build({ ...forNode, entryPoints: ['src/hosts/live/v8-flags.ts'], write: false }))
  .outputFiles;
const { v8FlagsFor } = await import(`data:text/javascript,${encodeURIComponent(flagsModule.text)}`);
execFileSync(process.execPath, [...v8FlagsFor(1), 'dist/node-cached.cjs', '--write-cache']);

// npm packs no package-lock.json, yet an image built from an installed package should get the tested versions.
copyFileSync('package-lock.json', 'dist/image-lock.json');
