// A real Unix socket through which a client such as pmc reaches the management socket of a daemon in its sandbox.
import { closeSync } from 'node:fs';
import { messageOf, RunError } from '../support/errors.ts';
import { AF_UNIX } from './kernel/network/interfaces.ts';
import { unixAddress } from './kernel/network/local-sockets.ts';
import { longs } from './sandbox/linux.ts';
import { textOf } from './sandbox/memory.ts';
import { realKernel } from './sandbox/sandbox.ts';
import { callNumber } from './sandbox/system-calls.ts';

/** SOCK_DGRAM, SOCK_NONBLOCK and SOCK_CLOEXEC. */
const TYPE = 0x8_0802;
const [ADDRESS_BYTES, MAX_DATAGRAM_BYTES] = [110, 1500];

export class ManagementSocket {
  private readonly linux = realKernel();
  private readonly fd: number;
  /** The daemon can send only to these, which have sent to it. */
  private readonly clients = new Set<string>();
  private readonly address = Buffer.alloc(ADDRESS_BYTES);
  private readonly bytes = Buffer.alloc(MAX_DATAGRAM_BYTES);

  constructor(path: string) {
    const { linux } = this;
    const address = unixAddress(path);
    try {
      this.fd = linux.must(callNumber('socket'), AF_UNIX, TYPE);
      linux.must(callNumber('bind'), this.fd, linux.addressOf(address), address.length);
    } catch (error) {
      throw new RunError(`cannot make the socket ${path} for pmc (${messageOf(error)}). Set TMPDIR to a short path`);
    }
  }

  /** The next datagram that has come, if any has. */
  take(): { readonly client: string; readonly bytes: Buffer } | undefined {
    const size = this.transfer('recvmsg', this.address.fill(0), this.bytes);
    if (size < 0) return undefined;
    const client = textOf(this.address.subarray(2));
    if (client) this.clients.add(client);
    return { client, bytes: Buffer.from(this.bytes.subarray(0, size)) };
  }

  /** False if it is no client. Whether one is still there must not change what the daemon does. */
  answer(client: string, bytes: Buffer): boolean {
    if (!this.clients.has(client)) return false;
    this.transfer('sendmsg', unixAddress(client), bytes);
    return true;
  }

  close(): void {
    closeSync(this.fd);
  }

  private transfer(call: string, address: Buffer, bytes: Buffer): number {
    const { linux } = this;
    const parts = longs(linux.addressOf(bytes), bytes.length);
    const message = longs(linux.addressOf(address), address.length, linux.addressOf(parts), 1, 0, 0, 0);
    return linux.call(callNumber(call), this.fd, linux.addressOf(message));
  }
}
