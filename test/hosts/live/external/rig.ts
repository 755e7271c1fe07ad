// Shared with bench/external.ts, so nothing here needs vitest.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { needs } from '../../../support/needs.ts';
import { connect, createNamespace } from '../../../support/netns.ts';
import { PTP4L_NEEDS, SHIPPED_CONFIGS, startPtp4l } from '../../../support/ptp4l.ts';

const cliPath = resolve(import.meta.dirname, '../../../../dist/cli.js');

/** A line for each offset, of which a free-running ptp4l gives one a second. */
const LOGGING = { summary_interval: -3, freq_est_interval: 0 };

/** Eight Syncs and Delay_Reqs a second, and a fault is cleared after one. */
const QUICK = {
  ...LOGGING,
  logSyncInterval: -3,
  logMinDelayReqInterval: -3,
  logAnnounceInterval: -1,
  announceReceiptTimeout: 6,
  fault_reset_interval: 0,
};

/** A prefix for `run`, under which koffi cannot load. */
export const WITHOUT_KOFFI = ['env', 'NODE_OPTIONS=--no-addons'];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Joins two namespaces, and waits until the kernel counts both ends as running, which takes up to a second. */
async function wire(...ends) {
  await connect(...ends);
  for (const end of ends) {
    while (!(await end.namespace.ip('link', 'show', end.interface)).stdout.includes('state UP')) await sleep(100);
  }
}

/** Namespaces on cables that lead nowhere else, with ptpemu in the middle one. Call `remove` at the end. */
export async function createRig() {
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-external-'));
  const home = await createNamespace();
  const namespaces = [home];
  const logs = [];
  const namespace = async () => {
    const made = await createNamespace();
    namespaces.push(made);
    return made;
  };
  return {
    dir,
    home,
    namespace,
    wire,
    /** Like `wire`, but PTP frames from the first end to the second take longer. */
    async slowWire(from, to, delayMs) {
      const middle = await namespace();
      await wire(from, { namespace: middle, interface: 'from0' });
      await wire(to, { namespace: middle, interface: 'to0' });
      const script = resolve(import.meta.dirname, 'slow-cable.ts');
      await once(
        middle.spawn('nice', ['-n', '-20', process.execPath, '--import', 'tsx', script, 'from0', 'to0', `${delayMs}`])
          .stdout,
        'data',
      );
    },
    /** A new namespace whose eth0 is cabled to our interface `name`. We are `${subnet}.1`, and it is `${subnet}.2`. */
    async cable(name, subnet = undefined) {
      const far = await namespace();
      const addresses = (host) => subnet && { ipv4: `${subnet}.${host}` };
      await wire(
        { namespace: home, interface: name, ...addresses(1) },
        { namespace: far, interface: 'eth0', ...addresses(2) },
      );
      return far;
    },
    /** With `config`, the name of one of linuxptp's own files, nothing is changed but the logging and `settings`. */
    ptp4l(namespace, { config, interfaces = ['eth0'], ...settings }) {
      const path = config && join(SHIPPED_CONFIGS, config);
      const ptp4l = startPtp4l(namespace, interfaces, { ...(config ? LOGGING : QUICK), ...settings }, path);
      logs.push(ptp4l.log);
      return ptp4l;
    },
    /** Starts `ptpemu run`, under the command in `prefix` if there is one. */
    run(scenario, args = [], prefix = [], where = home) {
      const path = join(dir, `scenario-${logs.length}.json`);
      writeFileSync(path, JSON.stringify(scenario));
      const [command, ...rest] = [...prefix, process.execPath, cliPath, 'run', path, ...args];
      const child = where.spawn(command, rest);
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

/** A rig for the length of a test. */
export async function rigFor(context) {
  needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'pmc', 'dumpcap', 'tshark'] });
  const rig = await createRig();
  context.onTestFinished(rig.remove);
  return rig;
}
