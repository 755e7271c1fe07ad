// The machine's network interfaces: their names, their addresses, and whether they are up.
import { readFileSync } from 'node:fs';
import { BlockList, isIPv6 } from 'node:net';
import { type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import { InputError } from '../support/errors.ts';
import type { Transport } from './types.ts';

export type UdpName = 'udp4' | 'udp6';

/** One address of an interface. */
export type Subnet = Pick<NetworkInterfaceInfo, 'address' | 'cidr'>;

/** An IPv6 address may end in `%` and its interface. */
export const withoutZone = (address: string): string => address.replace(/%.*/, '');

export function contains({ cidr }: Pick<Subnet, 'cidr'>, address: string): boolean {
  const [network = '', prefix] = cidr?.split('/') ?? [];
  if (!prefix || isIPv6(network) !== isIPv6(address)) return false;
  const family = isIPv6(address) ? 'ipv6' : 'ipv4';
  const list = new BlockList();
  list.addSubnet(network, Number(prefix), family);
  return list.check(withoutZone(address), family);
}

/** An IPv6 address has many spellings. */
export const isSameAddress = (a: string, b: string): boolean =>
  a === b || (isIPv6(a) && contains({ cidr: `${a}/128` }, b));

/** Node lists only the interfaces that are running and have an address. Linux lists the rest here. */
function allNames(): string[] {
  const names = Object.keys(networkInterfaces());
  try {
    for (const [, name] of readFileSync('/proc/net/dev', 'utf8').matchAll(/^\s*(\S+):/gm)) names.push(name as string);
  } catch {
    // Another system.
  }
  return [...new Set(names)].sort();
}

export function requireInterface(name: string): void {
  const names = allNames();
  if (names.includes(name)) return;
  throw new InputError(
    `interface: expected one of this machine's interfaces (${names.join(', ')}), but got ${JSON.stringify(name)}. ` +
      'If it is in a network namespace, run ptpemu there, with "ip netns exec"',
  );
}

export const bringUp = (name: string): string =>
  `Check the cable, and bring up both ends of the link, as in "ip link set ${name} up"`;

/** The addresses of each interface that is running. */
export function subnetsByInterface(transport: UdpName): Map<string, NetworkInterfaceInfo[]> {
  const family = transport === 'udp4' ? 'IPv4' : 'IPv6';
  const listed = Object.entries(networkInterfaces());
  return new Map(listed.map(([name, all = []]) => [name, all.filter((each) => each.family === family)]));
}

/** The addresses of an interface, of which there is at least one. */
export function subnetsOf(name: string, transport: UdpName): [NetworkInterfaceInfo, ...NetworkInterfaceInfo[]] {
  const subnets = subnetsByInterface(transport).get(name);
  const [first, ...rest] = subnets ?? [];
  if (first) return [first, ...rest];
  const [family, example] = transport === 'udp4' ? ['IPv4', '192.0.2.1/24'] : ['IPv6', '2001:db8::1/64'];
  const addAddress = `as in "ip address add ${example} dev ${name}"`;
  throw new InputError(
    subnets
      ? `${name} has no ${family} address. Give it one, ${addAddress}`
      : `${name} is down, has no carrier, or has no ${family} address. ${bringUp(name)}. Give it an address, ${addAddress}`,
  );
}

const LINK_CHECK_MS = 250;

/** Tells a transport's listener when its link goes down or comes back. Returns a function that stops it. */
export function watchLink(transport: Transport, isUp: () => boolean): () => void {
  let told = true;
  const timer = setInterval(() => {
    if (isUp() === told || !transport.listener) return;
    told = !told;
    const name = transport.options.interface;
    const down = `${name} is down. ${bringUp(name)}. The port carries on when it is back`;
    transport.listener.linkChanged(told, told ? `${name} is up again` : down);
  }, LINK_CHECK_MS).unref();
  return () => clearInterval(timer);
}
