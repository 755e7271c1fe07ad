import { randomUUID } from 'node:crypto';
import { InputError, messageOf } from '../../errors.ts';
import type { Network } from '../../scenario/model.ts';
import { attachmentsOf } from '../external/attachments.ts';
import { openTransports, type Transport } from '../external/transport.ts';
import { PROTOCOL_VERSION, type Setup, type Start, type ToMonitor, type ToNode } from '../protocol/control.ts';
import { unpackNetwork } from '../protocol/network-json.ts';
import { readToken } from '../token.ts';
import { HostedRun } from './hosted-run.ts';
import { log } from './log.ts';
import { MonitorClient, type MonitorListener } from './monitor-client.ts';
import type { NodeOptions } from './options.ts';
import { type NodeSockets, openSockets } from './sockets.ts';

const EARLY_DATAGRAMS_PER_NODE = 1024;
const MAX_EARLY_BYTES = 2048;

/** A process of one or more nodes, as it joins a run, outlives monitors, and ends. */
class NodeProcess implements MonitorListener {
  private readonly id = randomUUID();
  private readonly monitor: MonitorClient;
  private setup: { digest: string; network: Network; speed: number } | undefined;
  private run: HostedRun | undefined;
  private transports: Transport[] = [];
  /** A peer may hear of the start before this process does. */
  private early: [node: number, bytes: Buffer][] = [];

  constructor(
    private readonly options: NodeOptions,
    private readonly sockets: readonly NodeSockets[],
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
      hello: { version: PROTOCOL_VERSION, token: token ?? '', processId: this.id, addresses, run, setupDigest },
    };
  }

  message({ setup, start, peer, update, anchor, refusal, stop }: ToNode): void {
    if (setup) this.load(setup).catch(this.end);
    if (start && start.run.id === this.run?.id) this.run.resume(start);
    else if (start) this.join(start);
    if (peer) this.run?.peers.set(peer.node, peer);
    if (update) this.run?.update(update);
    if (anchor) this.run?.anchor(anchor.modelNs, anchor.probeMs);
    if (refusal?.retry) this.monitor.drop(refusal.reason);
    else if (refusal) this.end(new InputError(`the monitor refused this node: ${refusal.reason}`));
    if (stop) this.stop();
  }

  closed(): void {
    if (this.options.supervised) this.end();
  }

  private async load({ digest, network: packed, speed }: Setup): Promise<void> {
    this.leave();
    this.setup = undefined;
    for (const transport of this.transports.splice(0)) transport.close();
    const network = unpackNetwork(packed);
    this.transports = await openTransports(
      attachmentsOf(network).filter(({ node }) => this.options.nodes.includes(node)),
    );
    this.setup = { digest, network, speed };
    this.monitor.send({ ready: true });
  }

  private join(start: Start): void {
    if (!this.setup) return;
    this.leave();
    this.run = new HostedRun(this.setup.network, this.setup.speed, start, this.sockets, this.transports, this.monitor);
    for (const [node, bytes] of this.early.splice(0)) this.receive(node, bytes);
    if (!this.options.supervised)
      log.info(`Joined the run at ${(Math.max(0, start.run.modelNs) / 1e9).toFixed(1)} s of model time`);
  }

  private leave(): void {
    this.run?.close();
    this.run = undefined;
  }

  private receive(node: number, bytes: Buffer): void {
    if (this.run) this.run.receive(node, bytes);
    else if (
      bytes.length <= MAX_EARLY_BYTES &&
      this.early.push([node, bytes]) > EARLY_DATAGRAMS_PER_NODE * this.sockets.length
    ) {
      this.early.shift();
    }
  }

  private stop(): void {
    this.run?.report();
    this.leave();
    this.monitor.close(() => this.end());
  }
}

/** Runs nodes until the run ends or the process is told to stop. The caller then ends the process. */
export async function runNodes(options: NodeOptions): Promise<void> {
  readToken(options.tokenFile);
  const sockets = await openSockets(options.nodes, options.host, options.udpPort);
  await new Promise<void>((resolve, reject) => {
    new NodeProcess(options, sockets, (error) => (error ? reject(error) : resolve()));
  });
}
