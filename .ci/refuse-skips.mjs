// CI has every tool and file that a test needs, so a test that did not run is a failure.
import { readFileSync } from 'node:fs';

const { testResults } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const tests = testResults.flatMap(({ name, assertionResults }) => assertionResults.map((test) => ({ ...test, name })));
const unrun = tests.filter(({ status }) => status !== 'passed');
for (const { name, fullName, status } of unrun) console.error(`${status}: ${name}: ${fullName}`);
console.log(`${tests.length - unrun.length} passed, ${unrun.length} failed`);
process.exitCode = unrun.length > 0 || tests.length === 0 ? 1 : 0;
