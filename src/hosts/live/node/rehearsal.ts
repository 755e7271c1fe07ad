import { instant } from '../../../ptp/instant.ts';
import type { Network } from '../../../scenario/model.ts';
import { SHORT_BATCH_NS } from '../batch.ts';
import { type ToMonitor, toMonitor } from '../protocol/control.ts';
import { HostedRun } from './hosted-run.ts';

const SPEED = 1000;

/**
 * Runs a tiny network inside this process, with no sockets, and throws the results away. V8 compiles a function when it
 * is first called, and a first Sync that had to wait for that in each of a hundred processes would be seconds late.
 */
export function rehearse(network: Network): Promise<void> {
  // If its first values were whole, Node 20 would make every later Instant on a slow path, at 1% of a node's CPU.
  instant(0.5, 0.5);
  return new Promise((resolve, reject) => {
    // A node's number serves as its port.
    const socket = { send: (bytes: Uint8Array, node: number) => run.receive(node, bytes) };
    const sockets = network.nodes.map(({ id }) => ({ node: id, event: socket, general: socket }));
    const peers = network.nodes.map(({ id }) => ({ node: id, host: '', eventPort: id, generalPort: id }));
    const send = (message: ToMonitor) => {
      toMonitor.encodeDelimited(message);
      if (!message.report?.nodes?.every(({ reachedNs }) => reachedNs > run.endNs)) return;
      run.close();
      resolve();
    };
    const pace = { modelNs: network.startNs, speed: SPEED };
    const start = { run: { id: 0, pace }, late: false, peers, roleHorizonNs: Infinity, batchNs: SHORT_BATCH_NS };
    const run = new HostedRun({ network, sockets, transports: [] }, start, { takesReports: true, send }, reject);
  });
}
