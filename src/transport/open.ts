import { InputError, RunError } from '../support/errors.ts';
import { bringUp, requireInterface, subnetsOf } from './interfaces.ts';
import { openEthernet } from './linux/ethernet.ts';
import { KernelTransport } from './linux/kernel-transport.ts';
import { type Libc, loadLibc } from './linux/libc.ts';
import { type InterfaceInfo, readLink } from './linux/link.ts';
import { openUdp } from './linux/udp.ts';
import { addressFacing } from './peer.ts';
import { PlainUdp } from './plain-udp.ts';
import type { Transport, TransportOptions } from './types.ts';

function runningLink(libc: Libc, name: string): InterfaceInfo {
  const link = readLink(libc, name);
  if (!link?.running) throw new InputError(`${name} is down, or has no carrier. ${bringUp(name)}`);
  return link;
}

/** Opens one interface for PTP. What it throws is an InputError or a RunError that says what to do. */
export async function openTransport(options: TransportOptions): Promise<Transport> {
  const { interface: name, transport, peerAddress } = options;
  requireInterface(name);
  const libc = await loadLibc();
  if (transport === 'ethernet') {
    if (typeof libc === 'string')
      throw new RunError(`Cannot open Ethernet on ${name}, as ${libc}. UDP works without it`);
    return new KernelTransport(libc, options, runningLink(libc, name), (link) => openEthernet(libc, link, options));
  }
  subnetsOf(name, transport);
  const facing = peerAddress && (await addressFacing(name, transport, peerAddress));
  if (typeof libc !== 'string') {
    return new KernelTransport(libc, options, runningLink(libc, name), (link) =>
      openUdp(libc, link, transport, facing),
    );
  }
  const fallback = `${name}: timestamps are taken by the process, and are off by 100 us or more. The kernel's are out of reach, as ${libc}`;
  return PlainUdp.open({ ...options, transport }, facing, fallback);
}
