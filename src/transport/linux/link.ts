// Asks the Linux kernel for a network interface's index, address and carrier.
import { macText } from '../../formats/frames/addresses.ts';
import type { Libc } from './libc.ts';
import { AF_UNIX, SOCK_CLOEXEC, SOCK_DGRAM } from './socket.ts';

const SIOCGIFFLAGS = 0x8913;
const SIOCGIFHWADDR = 0x8927;
const SIOCGIFINDEX = 0x8933;
const IFF_RUNNING = 0x40;
const ARPHRD_ETHER = 1;
const ARPHRD_LOOPBACK = 772;

/** What the kernel says of an interface. */
export interface InterfaceInfo {
  readonly name: string;
  /** An interface that is removed and made again, as a USB adapter is, gets another. */
  readonly index: number;
  readonly macAddress: string;
  readonly carriesEthernet: boolean;
  /** It is up, and has a carrier. */
  readonly running: boolean;
}

/** Looks an interface up by name. Undefined if there is none. */
export function readLink(libc: Libc, name: string): InterfaceInfo | undefined {
  const descriptor = libc.attempt('socket', AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const [index, address, flags] = [SIOCGIFINDEX, SIOCGIFHWADDR, SIOCGIFFLAGS].map((request) => {
    // A struct ifreq is a name of 16 bytes, and then the answer.
    const ifreq = Buffer.alloc(40);
    ifreq.write(name, 0, 15);
    return libc.attempt('ioctl', descriptor, request, ifreq) < 0 ? undefined : ifreq.subarray(16);
  });
  libc.attempt('close', descriptor);
  if (!index || !address || !flags) return undefined;
  return {
    name,
    index: index.readInt32LE(),
    macAddress: macText(address, 2),
    carriesEthernet: [ARPHRD_ETHER, ARPHRD_LOOPBACK].includes(address.readUInt16LE()),
    running: (flags.readUInt16LE() & IFF_RUNNING) !== 0,
  };
}
