import { crc32 } from 'node:zlib';
import { bytesOf, vector } from '../../wire/vectors.ts';
import { ethernet, ipv4, ipv6, join, pcapng, udp } from './files.ts';

export const sync = bytesOf(vector('Sync, two-step').hex);
export const followUp = bytesOf(vector('Follow_Up with Drift_Tracking').hex);

const v4 = ipv4(udp(sync));
const v6 = ipv6(udp(join(sync, '0000')));

const withChecksum = (frame) => join(frame, bytesOf(crc32(frame).toString(16).padStart(8, '0')).reverse());

const gre = (header, inner) => ethernet(ipv4(join(header, inner), { protocol: '2f' }), '0800');
const vxlan = (inner) => udp(join('08000000 00002a00', inner), 4789);
const mirrored = ethernet(sync, '8100 0064 88f7');

/** A Sync in each tunnel: [name, frame, the tunnels that it is in]. */
export const TUNNELS = [
  ['GRE', gre('0000 0800', v4), ['gre']],
  ['GRE with a key and a sequence number', gre('3000 6558 00000007 00000001', mirrored), ['gre']],
  ['GRE over IPv6', ethernet(ipv6(join('0000 86dd', v6), '2f'), '86dd'), ['gre']],
  ['ERSPAN type I', gre('0000 88be', mirrored), ['erspan']],
  ['ERSPAN type II', gre('1000 88be 00000001 10000001 00000000', ethernet(v4, '0800')), ['erspan']],
  ['ERSPAN type III', gre('1000 22eb 00000001 20000001 00000000 00000006', mirrored), ['erspan']],
  [
    "ERSPAN type III with a platform's header",
    gre('1000 22eb 00000001 20000001 00000000 00000007 0c000001 00000000', mirrored),
    ['erspan'],
  ],
  ['VXLAN', ethernet(ipv4(vxlan(mirrored)), '8100 0009 0800'), ['vxlan']],
  ['VXLAN in ERSPAN', gre('0000 88be', ethernet(ipv6(vxlan(mirrored)), '86dd')), ['erspan', 'vxlan']],
];

/** A Sync in each framing: [name, link type, frame]. */
export const FRAMINGS = [
  ['Ethernet', 1, ethernet(sync)],
  ['VLAN', 1, ethernet(sync, '8100 e064 88f7')],
  ['two VLAN tags and UDPv4', 1, ethernet(v4, '88a8 0005 8100 0064 0800')],
  ['HSR', 1, ethernet(join(sync, '0000'), '892f 0034 0001 88f7')],
  ['802.1CB', 1, ethernet(sync, 'f1c1 0000 0001 88f7')],
  [
    'UDPv4 with options and a checksum',
    1,
    ethernet(join(ipv4(udp(sync), { options: '94040000' }), 'deadbeef'), '0800'),
  ],
  ['UDPv6', 1, ethernet(v6, '86dd')],
  ['UDPv6 behind a hop-by-hop header', 1, ethernet(ipv6(join('1100 0104 00000000', udp(sync)), '00'), '86dd')],
  ['Linux cooked', 113, join('0002 0001 0006 0200000000010000 88f7', sync)],
  ['Linux cooked, with UDPv4', 113, join('0000 0304 0006 0000000000000000 0800', v4)],
  ['Linux cooked version 2', 276, join('88f7 0000 00000002 0001 02 06 0200000000010000', sync)],
  ['BSD loopback, little-endian', 0, join('02000000', v4)],
  ['BSD loopback, big-endian, with UDPv6', 0, join('0000001e', v6)],
  ['OpenBSD loopback', 108, join('00000002', v4)],
  ['raw IP', 101, v6],
  ['raw IPv4', 228, v4],
  ['raw IPv6', 229, v6],
  ['Ethernet with its preamble', 274, join('55555555555555d5', withChecksum(join(ethernet(sync), '0000')))],
];

/** Two sections in opposite byte orders, with every kind of packet block and time resolution. */
export function mixedPcapng() {
  const [big, little] = [pcapng(true), pcapng(false)];
  return join(
    big.section(),
    big.interface(1, 9),
    big.interface(101, 0x80 + 10, 1000),
    big.packet(0, 1_700_000_000_123_456_789n, ethernet(sync)),
    big.block(4, '00000000'),
    big.packet(1, 5n * 1024n + 256n, v4),
    big.block(0xbad, '00007ed9 01020304'),
    little.section(),
    little.interface(1),
    little.oldPacket(0, 7_000_001n, ethernet(followUp)),
    little.simplePacket(ethernet(sync)),
  );
}

/** As much of a network as a capture needs. Port 0 of each node but the first leads upstream. */
export const chainOf = (hops) => ({
  nodes: Array.from({ length: hops + 1 }, (_, id) => ({
    id,
    ports: [id - 1, id + 1].filter((peer) => peer >= 0 && peer <= hops).map((peerNode) => ({ kind: 'link', peerNode })),
  })),
});
