import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { InputError } from '../../errors.ts';

/** One IPv4 address of an interface. */
export interface Subnet {
  readonly address: string;
  readonly netmask: string;
  readonly cidr: string | null;
}

const bitsOf = (address: string): number => address.split('.').reduce((bits, octet) => (bits << 8) | Number(octet), 0);

export const contains = ({ address, netmask }: Subnet, other: string): boolean =>
  ((bitsOf(address) ^ bitsOf(other)) & bitsOf(netmask)) === 0;

/** Node lists only the interfaces that are running and have an address. Linux lists the rest here. */
function allNames(): string[] {
  try {
    return [...readFileSync('/proc/net/dev', 'utf8').matchAll(/^\s*(\S+):/gm)].map(([, name]) => name as string);
  } catch {
    return [];
  }
}

function explainAbsence(name: string, listed: readonly string[]): string {
  const addAddress = `ip address add 192.0.2.1/24 dev ${name}`;
  if (listed.includes(name)) return `${name} has no IPv4 address. Give it one, as in "${addAddress}"`;
  const names = [...new Set([...listed, ...allNames()])].sort();
  if (names.includes(name)) {
    return (
      `${name} is down, has no carrier, or has no IPv4 address. Bring up both ends of its link, ` +
      `as in "ip link set ${name} up", and give it an address, as in "${addAddress}"`
    );
  }
  return (
    `expected one of this machine's interfaces (${names.join(', ')}), but got ${JSON.stringify(name)}. ` +
    'If it is in a network namespace, run ptpemu there, with "ip netns exec"'
  );
}

export const subnetsOutside = (name: string): Subnet[] =>
  Object.entries(networkInterfaces()).flatMap(([other, addresses = []]) =>
    other === name ? [] : addresses.filter(({ family }) => family === 'IPv4'),
  );

/** The IPv4 addresses of an interface, of which there is at least one. */
export function subnetsOf(name: string): readonly [Subnet, ...Subnet[]] {
  const listed = new Map(Object.entries(networkInterfaces()));
  const [first, ...rest] = listed.get(name)?.filter(({ family }) => family === 'IPv4') ?? [];
  if (!first) throw new InputError(`externalPorts: ${explainAbsence(name, [...listed.keys()])}`);
  return [first, ...rest];
}
