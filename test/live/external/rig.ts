// Shared with bench/external.ts, so nothing here needs vitest.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, createNamespace } from '../../support/netns.ts';
import { startPtp4l } from '../../support/ptp4l.ts';

const cliPath = resolve(import.meta.dirname, '../../../dist/cli.js');

/** Eight of each message a second, and a line for each offset. */
const QUICK = {
  logSyncInterval: -3,
  logMinDelayReqInterval: -3,
  logMinPdelayReqInterval: -3,
  logAnnounceInterval: -1,
  announceReceiptTimeout: 6,
  summary_interval: -3,
  freq_est_interval: 0,
  fault_reset_interval: 'ASAP',
};

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Namespaces on cables that lead nowhere else, with ptpemu in the middle one. Call `remove` at the end. */
export async function createRig() {
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-external-'));
  const home = await createNamespace();
  const namespaces = [home];
  const logs = [];
  return {
    dir,
    home,
    /** A new namespace, cabled to the interface `name` of ours. We are `${subnet}.1`, and it is `${subnet}.2`. */
    async cable(name, subnet) {
      const namespace = await createNamespace();
      namespaces.push(namespace);
      await connect(
        { namespace: home, interface: name, ipv4: `${subnet}.1` },
        { namespace, interface: 'eth0', ipv4: `${subnet}.2` },
      );
      return namespace;
    },
    ptp4l(namespace, settings) {
      const ptp4l = startPtp4l(namespace, ['eth0'], { ...QUICK, ...settings });
      logs.push(ptp4l.log);
      return ptp4l;
    },
    /** Starts `ptpemu run`, under the command in `prefix` if there is one. */
    run(scenario, args = [], prefix = []) {
      const path = join(dir, `scenario-${logs.length}.json`);
      writeFileSync(path, JSON.stringify(scenario));
      const [command, ...rest] = [...prefix, process.execPath, cliPath, 'run', path, ...args];
      const child = home.spawn(command, rest);
      let log = '';
      child.stderr.on('data', (chunk) => {
        log += chunk;
      });
      logs.push(() => log);
      const done = child.then((result) => result);
      const stop = () => {
        child.kill('SIGINT');
        return done;
      };
      return { done, log: () => log, stop };
    },
    /** Reads from the run's page port, which is inside the namespace. Empty until it is served. */
    async get(path) {
      const script = `fetch('http://127.0.0.1:9319${path}').then((r) => r.text()).then(console.log, () => {})`;
      return (await home.spawn(process.execPath, ['-e', script])).stdout;
    },
    /** Gives up with the end of every log. */
    async until(condition, intervalMs = 100) {
      for (const endMs = Date.now() + 90_000; !(await condition()); await sleep(intervalMs)) {
        if (Date.now() > endMs) throw new Error(`Gave up waiting\n${logs.map((log) => log().slice(-1500)).join('\n')}`);
      }
    },
    async remove() {
      await Promise.all(namespaces.map((namespace) => namespace.remove()));
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
