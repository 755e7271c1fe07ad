// Starts a live run on this machine: the monitor, and the node processes.
import { randomUUID } from 'node:crypto';
import { totalmem } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Plugins } from '../../plugins/registry.ts';
import { readPlugins } from '../../plugins/source.ts';
import { withLimits } from '../../results/limits/limits.ts';
import type { Limits } from '../../results/measures.ts';
import type { Summary } from '../../results/summary.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { faultToDocument } from '../../scenario/compile/faults.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { hasStacks } from '../../scenario/roles.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { evenRuns } from '../../support/even-runs.ts';
import { parseWhole } from '../../support/refusal.ts';
import { parseBatch } from './batch.ts';
import { tryExternalPorts } from './external/preflight.ts';
import { DEFAULT_HOST, parsePort, parseSpeed } from './flags.ts';
import { Monitor, type MonitorOptions } from './monitor.ts';
import { Supervisor } from './supervisor.ts';
import { tryStacks, wholeNetworkProcess } from './whole-network/prepare.ts';

export interface RunOptions {
  /** Seconds of model time in a second of wall time. The default is `auto`: 1, or as near to it as the host manages. */
  readonly speed?: number | 'auto';
  /** How much model time a node may do in one turn, from `25ms` to `500ms`. The default is `auto`. Results never change. */
  readonly batch?: string;
  /** How many processes share the nodes. By default each node has its own. A network with stacks has one. */
  readonly processes?: number;
  /** The address of the page, /metrics and the fault API. By default, a free port on 127.0.0.1. */
  readonly host?: string;
  readonly port?: number;
  /** When set, the fault API needs it, and answers beyond loopback too. */
  readonly token?: string;
  /** A folder for the run files. */
  readonly out?: string;
  /** The limit on max abs TE that the summary's verdict uses. */
  readonly limitNs?: number;
  /** Limits by measure, in ns. They replace those of the scenario. */
  readonly limits?: Limits;
  /** Files with servos, rate estimators or link delay filters of your own. */
  readonly plugins?: readonly string[];
  /** By type of stack, its executable and any first arguments. */
  readonly programs?: Programs;
  /** Shows the live view and the log on stderr. */
  readonly verbose?: boolean;
}

export interface LiveRun {
  /** Where the page is, with no trailing slash. */
  readonly url: string;
  /** Resolves once the run has ended, its files are closed and its processes are gone. */
  readonly finished: Promise<Summary>;
  /** Resolves once every node but the grandmaster is in sync. Rejects if the run ends first, or on the signal. */
  waitForSync(options?: { readonly signal?: AbortSignal }): Promise<void>;
  /** Takes a fault as in a scenario's `faults`, where `at` may be left out. Gives it back with its `at`. */
  injectFault(document: object): Promise<ReturnType<typeof faultToDocument>>;
  stop(): Promise<Summary>;
}

const POLL_MS = 50;
/** A little less than a node process takes. */
const PROCESS_BYTES = 12e6;

function countProcesses(asked: number | undefined, network: Network): number {
  if (hasStacks(network) && Number(asked ?? 1) !== 1)
    throw new InputError('--processes: a network with stacks runs in one process, beside its daemons');
  const nodes = hasStacks(network) ? 1 : network.nodes.length;
  const processes = Math.min(nodes, parseWhole(asked ?? nodes, '--processes', 1, 100_000));
  const memoryBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (processes * PROCESS_BYTES <= memoryBytes) return processes;
  const memory = `${(memoryBytes / 1e9).toFixed(1)} GB`;
  throw new InputError(`--processes: ${processes} processes do not fit in ${memory} of memory. Try --processes 2`);
}

/** Starts a live run, for the library's `startRun` and for `ptpemu run`. */
export async function launch(
  scenario: Scenario,
  options: RunOptions,
  { views, openCapture, log }: Pick<MonitorOptions, 'views' | 'openCapture' | 'log'>,
): Promise<LiveRun> {
  const { host = DEFAULT_HOST, port = 0, speed = 'auto', out, limitNs, verbose = false } = options;
  const network = compile(scenario);
  const shares = evenRuns(
    network.nodes.map(({ id }) => id),
    countProcesses(options.processes, network),
  );
  const pluginFiles = options.plugins?.map((file) => resolve(file)) ?? [];
  const plugins = readPlugins(options.plugins);
  await tryExternalPorts(network);
  if (hasStacks(network)) tryStacks(network, (await Plugins.load(plugins)).methodsFor(network), options.programs);
  // Only this run's own processes know the token, so no other can join it.
  const token = randomUUID();
  const monitor = await Monitor.start(
    withLimits(scenario, { ...(limitNs !== undefined && { te: limitNs }), ...options.limits }),
    network,
    {
      views,
      speed: parseSpeed(speed),
      batch: parseBatch(options.batch ?? 'auto'),
      http: { host, port: parsePort(port, '--port'), token: options.token },
      control: { host: DEFAULT_HOST, port: 0, token },
      out,
      plugins,
      openCapture,
      verbose,
      log,
      ownsNodes: true,
    },
  );
  const whole = hasStacks(network) ? wholeNetworkProcess(network, options.programs) : undefined;
  if (whole?.advice) monitor.log.info(whole.advice);
  const supervisor = new Supervisor(shares, {
    script: whole?.script,
    controlPort: monitor.control.port,
    token,
    pluginFiles,
    names: network.nodes,
    log: monitor.log,
    isEnding: () => monitor.isEnding,
    fail: (error) => monitor.stop(error),
  });
  const finished = monitor.finished.finally(() => supervisor.stop().then(whole?.remove));
  // A caller who only ever calls stop() hears of a failure there.
  finished.catch(() => {});
  return {
    url: monitor.http.url,
    finished,
    async waitForSync({ signal } = {}) {
      const { state } = monitor;
      while (!monitor.isEnding) {
        if (state.nodesInSync >= state.followers) return;
        await sleep(POLL_MS, undefined, { signal });
      }
      await finished;
      throw new RunError(`the run ended with ${state.nodesInSync} of ${state.followers} nodes in sync`);
    },
    injectFault: async (document) => faultToDocument(monitor.injectFault(document), network),
    stop() {
      monitor.stop();
      return finished;
    },
  };
}
