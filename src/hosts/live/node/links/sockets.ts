// The UDP sockets of a process's emulated links.
import { createSocket, type Socket, type SocketOptions } from 'node:dgram';
import { once } from 'node:events';
import { codeOf, InputError, messageOf, RunError } from '../../../../support/errors.ts';
import { log } from '../log.ts';

/** Room for the datagrams of a stall. The system may grant less. */
const RECEIVE_BUFFER_BYTES = 2 ** 21;

export interface Sender {
  send(bytes: Uint8Array, port: number, host: string): void;
}

/** A node's sockets for event and general messages, which are one and the same when the system picks the port. */
export interface NodeSockets<Kind = Sender> {
  readonly node: number;
  readonly event: Kind;
  readonly general: Kind;
}

function explain(error: unknown, host: string, port: number): Error {
  const where = `UDP port ${port} on ${host}`;
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new RunError(`${where} is in use. Choose another with --udp-port, or leave it out for any free port.`);
    case 'EACCES':
      return new RunError(`${where} needs root or CAP_NET_BIND_SERVICE. Grant that, or give a --udp-port above 1023.`);
    case 'EADDRNOTAVAIL':
      return new InputError(`--host: expected an address of this machine, got ${host}`);
    case 'EMFILE':
      return new RunError('Too many sockets for one process. Raise "ulimit -n", or use more processes.');
    default:
      return new RunError(`Cannot open ${where}: ${messageOf(error)}`);
  }
}

async function bind(host: string, port: number): Promise<Socket> {
  const family = host.includes(':') ? 6 : 4;
  // Every address here is numeric. The default lookup would defer each send to a later tick.
  const lookup: SocketOptions['lookup'] = (address, _, done) => done(null, address, family);
  const socket = createSocket({ type: `udp${family}`, lookup });
  try {
    const listening = once(socket, 'listening');
    socket.bind(port, host);
    await listening;
  } catch (error) {
    throw explain(error, host, port);
  }
  try {
    socket.setRecvBufferSize(RECEIVE_BUFFER_BYTES);
  } catch {
    // Some systems refuse what Linux would cap. Their default will do.
  }
  socket.once('error', (error) => log.warn(`UDP error, with no more to be logged: ${error.message}`));
  return socket.on('error', () => {});
}

/** With a `firstPort`, the nodes take two ports each from there on: 319 and 320, then 321 and 322. */
export async function openSockets(
  nodes: readonly number[],
  host: string,
  firstPort: number | undefined,
): Promise<NodeSockets<Socket>[]> {
  const opened: NodeSockets<Socket>[] = [];
  for (const [index, node] of nodes.entries()) {
    const port = firstPort === undefined ? 0 : firstPort + 2 * index;
    const event = await bind(host, port);
    opened.push({ node, event, general: port === 0 ? event : await bind(host, port + 1) });
  }
  return opened;
}

type Outgoing = { socket: Sender; bytes: Uint8Array; port: number; host: string };
const sendOne = ({ socket, bytes, port, host }: Outgoing) => socket.send(bytes, port, host);

/** Datagrams that wait for the end of a turn's work, in the order in which they were made. */
export class SendQueue {
  private waiting: Outgoing[] = [];

  add(socket: Sender, bytes: Uint8Array, port: number, host: string): void {
    this.waiting.push({ socket, bytes, port, host });
  }

  flush(): void {
    const { waiting } = this;
    this.waiting = [];
    waiting.forEach(sendOne);
  }
}
