import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execaSync } from 'execa';

/**
 * Gives a Docker client its own settings and socket in `dir`, so that it reaches none of the user's engines. It takes
 * Compose from the folder PTPEMU_DOCKER_PLUGINS, which .ci/run sets, or else from where it is installed.
 */
export function clientEnv(dir) {
  const { PTPEMU_DOCKER_PLUGINS, DOCKER_CONFIG = join(homedir(), '.docker') } = process.env;
  const plugins = resolve(PTPEMU_DOCKER_PLUGINS || join(DOCKER_CONFIG, 'cli-plugins'));
  const config = join(dir, 'client');
  mkdirSync(config);
  writeFileSync(join(config, 'config.json'), JSON.stringify({ cliPluginsExtraDirs: [plugins] }));
  return { DOCKER_HOST: `unix://${dir}/docker.sock`, DOCKER_CONFIG: config };
}

/** Whether such a client finds `docker compose`. */
export function hasCompose() {
  const dir = mkdtempSync(join(tmpdir(), 'docker-'));
  const { failed } = execaSync('docker', ['compose', 'version'], { env: clientEnv(dir), reject: false });
  rmSync(dir, { recursive: true });
  return !failed;
}
