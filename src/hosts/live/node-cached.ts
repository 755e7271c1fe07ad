// The entry point of dist/node-cached.cjs. It runs dist/node.cjs from the bytecode that the build has kept, as a hundred
// processes would otherwise each compile the same code.
import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const [filename, cacheFile] = [join(__dirname, 'node.cjs'), join(__dirname, 'node.cache')];

/**
 * The cache begins with this, so that only the build of Node that wrote it reads it. V8 checks the flags, but knows its
 * version only to the patch level: Node 20.19.6 and 20.20.2 accept each other's bytecode, and die of SIGSEGV.
 */
const stamp = Buffer.from(JSON.stringify([process.versions, process.config, statSync(process.execPath).size]));

const compile = (cachedData?: Buffer): Script =>
  new Script(`(function (require, module, exports, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`, {
    filename,
    cachedData,
  });

function writeCache(): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--no-lazy');
  const script = compile();
  setFlagsFromString('--lazy');
  writeFileSync(`${cacheFile}.${process.pid}`, Buffer.concat([stamp, script.createCachedData()]));
  renameSync(`${cacheFile}.${process.pid}`, cacheFile);
}

function readCache(): Buffer | undefined {
  const bytes = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  return bytes?.subarray(0, stamp.length).equals(stamp) ? bytes.subarray(stamp.length) : undefined;
}

if (process.argv[2] === '--write-cache') writeCache();
else {
  globalThis.ptpemuImport = (specifier) => import(specifier);
  compile(readCache()).runInThisContext()(require, module, {}, filename, __dirname);
}
