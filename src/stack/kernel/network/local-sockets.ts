// The sockets that never leave a machine: netlink, which describes the interfaces, and Unix sockets for management.
import { constants } from 'node:os';
import { ints } from '../../sandbox/linux.ts';
import { textOf } from '../../sandbox/memory.ts';
import { fail, type Machine } from '../calls.ts';
import {
  AF_INET,
  AF_NETLINK,
  AF_UNIX,
  ARPHRD_ETHER,
  type Interface,
  type Interfaces,
  LINK_FLAGS,
} from './interfaces.ts';
import { Socket } from './socket.ts';

const { ENOENT, EOPNOTSUPP } = constants.errno;
const [NLMSG_ERROR, NLMSG_DONE, RTM_NEWLINK, RTM_GETLINK, RTM_NEWADDR, RTM_GETADDR] = [2, 3, 16, 18, 20, 22];
const [NLM_F_MULTI, NLM_F_DUMP] = [0x2, 0x300];
/** The numbers of attributes, which are the same for a link and for an address. */
const [ADDRESS, LOCAL, NAME] = [1, 2, 3];
const KERNEL = Buffer.concat([ints(AF_NETLINK)], 12);

const attribute = (type: number, value: Buffer): Buffer =>
  Buffer.concat([ints((type << 16) | (4 + value.length)), value], 4 + 4 * Math.ceil(value.length / 4));

const nameOf = ({ name }: Interface) => attribute(NAME, Buffer.from(`${name}\0`));

const linkOf = (own: Interface): Buffer =>
  Buffer.concat([ints(ARPHRD_ETHER << 16, own.index, LINK_FLAGS, 0), attribute(ADDRESS, own.mac), nameOf(own)]);

/** With a prefix of 8 bits. */
const addressOf = (own: Interface): Buffer =>
  Buffer.concat([
    ints(AF_INET | (8 << 8), own.index),
    attribute(ADDRESS, own.ip),
    attribute(LOCAL, own.ip),
    nameOf(own),
  ]);

/** It answers questions about links and addresses, and refuses every change. */
export class NetlinkSocket extends Socket {
  constructor(interfaces: Interfaces) {
    super(interfaces, AF_NETLINK);
  }

  send(given: Buffer): void {
    const request = Buffer.concat([given], 32);
    const [type, sequence] = [request.readUInt16LE(4), request.readInt32LE(8)];
    const isDump = (request.readUInt16LE(6) & NLM_F_DUMP) !== 0;
    const reply = (kind: number, body: Buffer) => {
      const header = ints(
        16 + body.length,
        kind | (isDump ? NLM_F_MULTI << 16 : 0),
        sequence,
        this.address.readInt32LE(4),
      );
      return Buffer.concat([header, body]);
    };
    const { all } = this.interfaces;
    const links = all.filter(({ index }) => isDump || index === request.readInt32LE(20));
    const replies =
      type === RTM_GETLINK
        ? links.map((own) => reply(RTM_NEWLINK, linkOf(own)))
        : all.flatMap((own) => (type === RTM_GETADDR ? reply(RTM_NEWADDR, addressOf(own)) : []));
    if (replies.length === 0) replies.push(reply(NLMSG_ERROR, Buffer.concat([ints(-EOPNOTSUPP), request], 20)));
    else if (isDump) replies.push(reply(NLMSG_DONE, ints(0)));
    for (const bytes of replies) this.enqueue({ bytes, from: KERNEL });
  }
}

export const unixAddress = (path: string): Buffer => Buffer.from(`${String.fromCharCode(AF_UNIX)}\0${path}\0`);

/** Its path exists only for the daemon, so it can neither take a real ptp4l's socket nor reach any other service. */
export class UnixSocket extends Socket {
  constructor(
    interfaces: Interfaces,
    private readonly machine: Machine,
  ) {
    super(interfaces, AF_UNIX);
  }

  get isBound(): boolean {
    return this.address[2] !== 0;
  }

  override connect(): void {
    fail(ENOENT);
  }

  send(bytes: Buffer, to: Buffer | undefined): void {
    if (!to || !this.machine.answerClient(textOf(to.subarray(2)), bytes)) fail(ENOENT);
  }
}
