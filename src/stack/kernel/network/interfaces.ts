// A daemon's network interfaces: their addresses, and the ioctls that ask about them and turn on timestamping.
import { constants } from 'node:os';
import { getLong, ints } from '../../sandbox/linux.ts';
import { type Memory, textOf } from '../../sandbox/memory.ts';
import { fail, type Machine } from '../calls.ts';

const { ENODEV, EOPNOTSUPP, ERANGE } = constants.errno;
export const [AF_UNIX, AF_INET, AF_INET6, AF_NETLINK, AF_PACKET] = [1, 2, 10, 16, 17];
export const ARPHRD_ETHER = 1;
/** Up, with a carrier, and able to broadcast and multicast. */
export const LINK_FLAGS = 0x1_1043;
const [SIOCGIFNAME, SIOCGIFFLAGS, SIOCGIFADDR, SIOCGIFHWADDR, SIOCGIFINDEX] = [0x8910, 0x8913, 0x8915, 0x8927, 0x8933];
const [SIOCETHTOOL, SIOCSHWTSTAMP, SIOCGHWTSTAMP, ETHTOOL_GET_TS_INFO] = [0x8946, 0x89b0, 0x89b1, 0x41];
const [TX_OFF, TX_ONE_STEP_SYNC] = [0, 2];
/** Hardware and software timestamps, /dev/ptp0, transmit modes up to one-step Sync, and every frame stamped or none. */
const TIMESTAMPING_INFO = Buffer.concat([ints(ETHTOOL_GET_TS_INFO, 0x5f, 0, 0b111, 0, 0, 0, 0b11)], 44);
/** Index 1 is the loopback on a real machine. */
const FIRST_INDEX = 2;

export class Interface {
  readonly index: number;
  /** The daemon makes its clockIdentity from this, so a lower node wins a tied election, after any node of ours. */
  readonly mac: Buffer;
  readonly ip: Buffer;
  transmitMode = TX_OFF;
  receiveFilter = 0;

  constructor(
    readonly name: string,
    /** Its place among the machine's interfaces. */
    readonly nic: number,
    node: number,
  ) {
    this.index = FIRST_INDEX + nic;
    this.mac = Buffer.from([6, 0, 0, node >> 8, node, nic]);
    this.ip = Buffer.from([10, nic, node >> 8, node]);
  }

  get stampsTransmissions(): boolean {
    return this.transmitMode !== TX_OFF;
  }

  get isOneStep(): boolean {
    return this.transmitMode === TX_ONE_STEP_SYNC;
  }
}

export class Interfaces {
  readonly all: readonly Interface[];

  constructor(
    { interfaces, node }: Machine,
    private readonly memory: Memory,
  ) {
    this.all = interfaces.map((name, nic) => new Interface(name, nic, node));
  }

  named(name: string): Interface {
    return this.all.find((each) => each.name === name) ?? fail(ENODEV);
  }

  withIndex(index: number): Interface {
    return this.all[index - FIRST_INDEX] ?? fail(ENODEV);
  }

  /** `at` is a struct ifreq: a name in 16 bytes, and then the value. */
  ioctl(request: number, at: number): number {
    const { memory } = this;
    const given = memory.read(at, 40);
    if (request === SIOCGIFNAME) memory.write(at, Buffer.from(`${this.withIndex(given.readInt32LE(16)).name}\0`));
    else {
      const own = this.named(textOf(given.subarray(0, 16)));
      if (request === SIOCGIFINDEX) memory.write(at + 16, ints(own.index));
      else if (request === SIOCGIFFLAGS) memory.write(at + 16, ints(LINK_FLAGS & 0xffff));
      else if (request === SIOCGIFADDR) memory.write(at + 16, Buffer.concat([ints(AF_INET), own.ip]));
      else if (request === SIOCGIFHWADDR) memory.write(at + 16, Buffer.from([ARPHRD_ETHER, 0, ...own.mac]));
      else memory.write(getLong(given, 16), this.timestamping(own, request, getLong(given, 16)));
    }
    return 0;
  }

  private timestamping(own: Interface, request: number, at: number): Buffer {
    if (request === SIOCETHTOOL && this.memory.read(at, 4).readInt32LE(0) === ETHTOOL_GET_TS_INFO)
      return TIMESTAMPING_INFO;
    if (request === SIOCSHWTSTAMP) {
      const asked = this.memory.read(at, 12);
      own.transmitMode = asked.readInt32LE(4) > TX_ONE_STEP_SYNC ? fail(ERANGE) : asked.readInt32LE(4);
      own.receiveFilter = asked.readInt32LE(8);
    } else if (request !== SIOCGHWTSTAMP) fail(EOPNOTSUPP);
    return ints(0, own.transmitMode, own.receiveFilter);
  }
}
