// A process of one or more nodes, from joining a run to its end. It reconnects when the monitor restarts.
import type { Socket } from 'node:dgram';
import type { MethodsOf } from '../../../device/hardware/world.ts';
import { Plugins } from '../../../plugins/registry.ts';
import { readPlugins } from '../../../plugins/source.ts';
import type { Network } from '../../../scenario/model.ts';
import { InputError, messageOf, RunError } from '../../../support/errors.ts';
import { type AttachedTransport, attachmentsOf, openTransports } from '../external/attachments.ts';
import { PROTOCOL_VERSION, type Setup, type Start, type ToMonitor, type ToNode } from '../protocol/control.ts';
import { unpackNetwork } from '../protocol/scenario-values.ts';
import { readToken } from '../token.ts';
import { arbitrary } from './arbitrary.ts';
import type { Host, Hosted } from './hosted.ts';
import { HostedRun } from './hosted-run.ts';
import { type NodeSockets, openSockets } from './links/sockets.ts';
import { log, setLogFormat } from './log.ts';
import type { NodeOptions } from './options.ts';
import { rehearse } from './rehearsal.ts';
import { MonitorClient, type MonitorListener } from './reporting/monitor-client.ts';

const EARLY_DATAGRAMS_PER_NODE = 1024;
const MAX_EARLY_BYTES = 2048;

class NodeProcess implements MonitorListener {
  private readonly id = `${process.pid}-${arbitrary(2 ** 48)}`;
  private readonly monitor: MonitorClient;
  private setup: { digest: string; network: Network; methodsOf: MethodsOf } | undefined;
  private run: Hosted | undefined;
  private transports: AttachedTransport[] = [];
  /** A peer may hear of the start before this process does. */
  private early: [node: number, bytes: Buffer][] = [];

  constructor(
    private readonly options: NodeOptions,
    private readonly sockets: readonly NodeSockets<Socket>[],
    private readonly plugins: { readonly loaded: Plugins; readonly hashes: readonly string[] },
    private readonly host: Host,
    private readonly end: (error?: unknown) => void,
  ) {
    for (const { node, event, general } of sockets) {
      for (const socket of new Set([event, general])) socket.on('message', (bytes) => this.receive(node, bytes));
    }
    process.on('SIGTERM', () => this.stop());
    process.on('SIGINT', () => options.supervised || this.stop());
    this.monitor = new MonitorClient(options, this);
    this.monitor.connect();
  }

  greet(localAddress: string): ToMonitor | string {
    const { tokenFile, host } = this.options;
    let token: string | undefined;
    try {
      token = readToken(tokenFile);
    } catch (error) {
      return messageOf(error);
    }
    if (tokenFile !== undefined && !token) return `${tokenFile} holds no token yet`;
    const addresses = this.sockets.map(({ node, event, general }) => ({
      node,
      // Sockets on every address are reached by the one that reaches the monitor.
      host: host === '0.0.0.0' || host === '::' ? localAddress : host,
      eventPort: event.address().port,
      generalPort: general.address().port,
    }));
    const [run, setupDigest] = [this.run?.describe(), this.setup?.digest];
    return {
      hello: {
        version: PROTOCOL_VERSION,
        token: token ?? '',
        processId: this.id,
        addresses,
        run,
        setupDigest,
        plugins: this.plugins.hashes,
      },
    };
  }

  message(message: ToNode): void {
    const { setup, start, refusal, stop } = message;
    if (setup) this.load(setup).catch(this.end);
    else if (!start) this.run?.take(message);
    else if (start.run.id === this.run?.id) this.run.resume?.(start);
    else this.join(start);
    if (refusal?.retry) this.monitor.drop(refusal.reason);
    else if (refusal) this.end(new InputError(`the monitor refused this node: ${refusal.reason}`));
    if (stop) this.stop();
  }

  closed(): void {
    if (this.options.supervised) this.end();
    // The nodes go on without the monitor, on the guess that their roles will stay.
    else this.run?.take({ roleHorizonNs: Infinity });
  }

  private async load({ digest, network: packed, rehearsal }: Setup): Promise<void> {
    this.leave();
    this.setup = undefined;
    for (const transport of this.transports.splice(0)) transport.close();
    await rehearse(unpackNetwork(rehearsal));
    const network = unpackNetwork(packed);
    this.transports = await openTransports(
      attachmentsOf(network).filter(({ node }) => this.options.nodes.includes(node)),
    );
    this.setup = { digest, network, methodsOf: this.plugins.loaded.methodsFor(network) };
    if (!this.options.supervised) for (const warning of this.plugins.loaded.warningsFor([network])) log.warn(warning);
    this.monitor.send({ ready: true });
  }

  private join(start: Start): void {
    if (!this.setup) return;
    this.leave();
    const { sockets, transports } = this;
    try {
      this.run = this.host({ ...this.setup, sockets, transports }, start, this.monitor, this.fail);
    } catch (error) {
      this.fail(error);
    }
    for (const [node, bytes] of this.early.splice(0)) this.receive(node, bytes);
    if (!this.options.supervised)
      log.info(`Joined the run at ${(Math.max(0, start.run.pace.modelNs) / 1e9).toFixed(1)} s of model time`);
  }

  private leave(): void {
    this.run?.close();
    this.run = undefined;
  }

  private receive(node: number, bytes: Buffer): void {
    if (this.run) this.run.receive?.(node, bytes);
    else if (
      bytes.length <= MAX_EARLY_BYTES &&
      this.early.push([node, bytes]) > EARLY_DATAGRAMS_PER_NODE * this.sockets.length
    ) {
      this.early.shift();
    }
  }

  /** Only a plug-in's method or a daemon throws a RunError. Anything else is a fault of ours, and ends this process alone. */
  private readonly fail = (error: unknown): void => {
    if (!(error instanceof RunError)) throw error;
    this.run?.reporter.report();
    this.leave();
    this.monitor.send({ failure: error.message });
    this.monitor.close(() => this.end(this.options.supervised ? undefined : error));
  };

  private stop(): void {
    this.run?.reporter.report();
    this.leave();
    this.monitor.close(() => this.end());
  }
}

/** Runs nodes until the run ends or the process is told to stop. The caller then ends the process. */
export async function runNodes(
  options: NodeOptions,
  host: Host = (...given) => new HostedRun(...given),
): Promise<void> {
  setLogFormat(options.logFormat);
  readToken(options.tokenFile);
  const sources = readPlugins(options.pluginFiles);
  const plugins = { loaded: await Plugins.load(sources), hashes: sources.map(({ sha256 }) => sha256) };
  const sockets = await openSockets(options.nodes, options.host, options.udpPort);
  await new Promise<void>((resolve, reject) => {
    new NodeProcess(options, sockets, plugins, host, (error) => (error ? reject(error) : resolve()));
  });
}
