// CI has every tool and file that a test needs, so a test that did not run is a failure, as is a file in no suite.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const files = process.argv.slice(2).flatMap((report) => JSON.parse(readFileSync(report, 'utf8')).testResults);
const tests = files.flatMap(({ name, assertionResults }) => assertionResults.map((test) => ({ ...test, name })));
const unrun = tests.filter(({ status }) => status !== 'passed');
for (const { name, fullName, status } of unrun) console.error(`${status}: ${name}: ${fullName}`);

const ran = new Set(tests.map(({ name }) => name));
const strays = execFileSync('git', ['ls-files', '-z', '*.test.*', '*.spec.*'], { encoding: 'utf8' })
  .split('\0')
  .filter((path) => path && !ran.has(resolve(path)));
for (const path of strays) console.error(`in no suite: ${path}`);

const failed = unrun.length + strays.length;
console.log(`${tests.length - unrun.length} passed, ${failed} failed`);
process.exitCode = failed > 0 || tests.length === 0 ? 1 : 0;
