// The monitor's TCP port, on which node processes open their control connections.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { codeOf, messageOf, RunError } from '../../../../support/errors.ts';
import { badFlag } from '../../../../support/refusal.ts';

export interface ControlServer {
  readonly port: number;
  /** Connections that come before this are closed, and their nodes try again. */
  serve(onConnection: (socket: Socket) => void): void;
  close(): void;
}

/** Beyond one for each node, for those that are being replaced or refused. */
const SPARE_CONNECTIONS = 64;

export async function listenForNodes(host: string, port: number, nodes: number): Promise<ControlServer> {
  let accept = (socket: Socket): void => void socket.destroy();
  const server = createServer({ noDelay: true, keepAlive: true }, (socket) => accept(socket));
  server.maxConnections = 2 * nodes + SPARE_CONNECTIONS;
  try {
    await once(server.listen({ host, port, backlog: server.maxConnections }), 'listening');
  } catch (error) {
    const problem = { EADDRINUSE: 'is in use', EACCES: 'needs privileges' }[codeOf(error) ?? ''];
    if (problem) throw new RunError(`port ${port} on ${host} ${problem}. Choose another with --control-port`);
    throw badFlag('--host', `an address of this machine (${messageOf(error)})`, host);
  }
  return {
    port: (server.address() as AddressInfo).port,
    serve(onConnection) {
      accept = onConnection;
    },
    close: () => void server.close(),
  };
}
