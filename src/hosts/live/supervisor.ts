// Starts the node processes of `run`, and starts again any that dies.
import { createInterface } from 'node:readline';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import type { Logger } from 'pino';
import { RunError } from '../../support/errors.ts';
import { packagePath } from '../../support/package-path.ts';
import { type NamedNodes, nodeList } from '../../support/text.ts';
import { DEFAULT_HOST } from './flags.ts';
import { wallMs } from './model-clock.ts';
import { v8FlagsFor } from './v8-flags.ts';

const RESTART_DELAY_MS = 200;
/** A process that dies this soon, this many times in a row, will not get better. */
const [SHORT_LIFE_MS, MAX_SHORT_LIVES] = [5000, 5];
const KILL_AFTER_MS = 1000;

interface SupervisorOptions {
  /** The script that each process runs, and its first arguments. By default, that of emulated nodes. */
  readonly script?: readonly string[];
  readonly controlPort: number;
  readonly token: string;
  readonly pluginFiles: readonly string[];
  readonly names: NamedNodes;
  readonly log: Logger;
  /** True once the run is ending, when processes exit by themselves. */
  readonly isEnding: () => boolean;
  readonly fail: (error: RunError) => void;
}

export class Supervisor {
  private readonly killers = new Set<() => void>();
  private readonly done: Promise<unknown>;

  constructor(
    shares: readonly number[][],
    private readonly options: SupervisorOptions,
  ) {
    this.done = this.startAll(shares);
  }

  /** Resolves once no process is left. Call it when the run is ending. */
  async stop(): Promise<void> {
    for (const kill of this.killers) kill();
    await this.done;
  }

  private async startAll(shares: readonly number[][]): Promise<void> {
    const kept: Promise<void>[] = [];
    for (const nodes of shares) {
      kept.push(this.keepRunning(nodes));
      // Each start blocks this process for a moment. In between, it serves the page and notices Ctrl-C.
      await nextTurn();
    }
    await Promise.all(kept);
  }

  private async keepRunning(nodes: readonly number[]): Promise<void> {
    const { log, isEnding, fail } = this.options;
    for (let shortLives = 0; !isEnding(); ) {
      const startedMs = wallMs();
      const cause = await this.runOnce(nodes);
      await sleep(isEnding() ? 0 : RESTART_DELAY_MS);
      if (isEnding()) return;
      shortLives = wallMs() - startedMs < SHORT_LIFE_MS ? shortLives + 1 : 0;
      const what = `The process of ${nodeList(nodes, this.options.names)} ${cause}`;
      if (shortLives === MAX_SHORT_LIVES)
        return fail(new RunError(`${what}, and has not lasted in ${shortLives} starts`));
      log.warn({ nodes: [nodes[0], nodes.at(-1)] }, `${what}. Restarting it`);
    }
  }

  /** Says how the process ended. */
  private async runOnce(nodes: readonly number[]): Promise<string> {
    const { controlPort, token, pluginFiles } = this.options;
    const id = nodes.length === 1 ? `${nodes[0]}` : `${nodes[0]}-${nodes.at(-1)}`;
    const script = [
      ...(this.options.script ?? [packagePath('dist', 'node-cached.cjs')]),
      '--id',
      id,
      '--monitor',
      `${DEFAULT_HOST}:${controlPort}`,
      '--supervised',
      ...pluginFiles.map((file) => `--plugin=${file}`),
    ];
    const child = execa(process.execPath, [...(this.options.script ? [] : v8FlagsFor(nodes.length)), ...script], {
      // Nodes use no TLS, and loading certificates would double the time that each takes to start.
      env: { PTPEMU_TOKEN: token, PTPEMU_LOG_FORMAT: 'json', NODE_EXTRA_CA_CERTS: undefined },
      stdio: ['ignore', 'ignore', 'pipe'],
      buffer: false,
      reject: false,
      // A node ends by itself when its control connection does, even if this process is killed outright.
      cleanup: false,
      forceKillAfterDelay: KILL_AFTER_MS,
    });
    const kill = () => void child.kill();
    this.killers.add(kill);
    let lastError = '';
    createInterface({ input: child.stderr }).on('line', (line) => {
      if (/^\w*error\b/i.test(line)) lastError = ` (${line})`;
      this.relay(line, id);
    });
    const { signal, exitCode, originalMessage } = await child;
    this.killers.delete(kill);
    if (signal) return `was killed by ${signal}`;
    return exitCode === undefined
      ? `could not start (${originalMessage})`
      : `exited with status ${exitCode}${lastError}`;
  }

  private relay(line: string, node: string): void {
    const { log } = this.options;
    try {
      log.warn({ node }, JSON.parse(line).msg);
    } catch {
      log.error({ node }, line);
    }
  }
}
