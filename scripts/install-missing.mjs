// Lets `npm start` and `npm test` work on a fresh clone, and after a pull that changes the dependencies.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { dependencies, devDependencies } = readJson('package.json');
const { packages } = readJson('package-lock.json');

const isInstalled = (name) =>
  existsSync(`node_modules/${name}/package.json`) &&
  readJson(`node_modules/${name}/package.json`).version.replace(/^v/, '') === packages[`node_modules/${name}`]?.version;

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
