// The entry point of dist/node-cached.cjs. It runs dist/node.cjs from the bytecode that the build has kept, as a hundred
// processes would otherwise each compile the same code. V8 passes over a cache from another version or other flags.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const [filename, cacheFile] = [join(__dirname, 'node.cjs'), join(__dirname, 'node.cache')];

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
  writeFileSync(`${cacheFile}.${process.pid}`, script.createCachedData());
  renameSync(`${cacheFile}.${process.pid}`, cacheFile);
}

if (process.argv[2] === '--write-cache') writeCache();
else {
  globalThis.ptpemuImport = (specifier) => import(specifier);
  const script = compile(existsSync(cacheFile) ? readFileSync(cacheFile) : undefined);
  script.runInThisContext()(require, module, {}, filename, __dirname);
}
