// The capture file of --pcap.

import {
  ethernetGroupOf,
  MIN_FRAME_BYTES,
  MULTICAST,
  macBytes,
  PTP_ETHER_TYPE,
} from '../../formats/frames/addresses.ts';
import { RECORD_HEADER_BYTES } from '../../formats/pcap/pcap.ts';
import { PcapWriter, pcapRecord } from '../../formats/pcap/writer.ts';
import { linkKey } from '../../scenario/fault-ends.ts';
import type { Network, NodeConfig, PortConfig } from '../../scenario/model.ts';
import { linkIn } from '../../scenario/names.ts';
import { InputError, unlessRefused } from '../../support/errors.ts';
import { hasName, nameOf } from '../../support/text.ts';

const keyOf = (node: NodeConfig, port: PortConfig): string =>
  port.kind === 'link' ? linkKey([node.id, port.peerNode]) : port.interface;

/** For each node and port, whether it is on one of these links. A link is `49-50`, `plc-1:sw-2`, or an external port's interface. */
function choosePorts({ nodes }: Network, links: readonly string[] | undefined): boolean[][] {
  const known = new Set(nodes.flatMap((node) => node.ports.map((port) => keyOf(node, port))));
  const keys = links?.map((link) => {
    if (known.has(link)) return link;
    const ends = unlessRefused(() => linkIn(link, nodes, '--pcap-links'));
    if (ends && known.has(linkKey(ends))) return linkKey(ends);
    const [first = '0-1'] = known;
    const isNamed = nodes.some(({ id }) => hasName(id, nodes));
    const example = isNamed
      ? first.replace(/^(\d+)-(\d+)$/, (_, a, b) => `${nameOf(+a, nodes)}:${nameOf(+b, nodes)}`)
      : first;
    throw new InputError(
      `--pcap-links: ${JSON.stringify(link)} is not a link of this network; ` +
        `expected the ${isNamed ? 'names or ' : ''}numbers of two neighbours, such as ${example}, or an external port's interface`,
    );
  });
  const chosen = new Set(keys ?? known);
  return nodes.map((node) => node.ports.map((port) => chosen.has(keyOf(node, port))));
}

const ETHERNET_HEADER_BYTES = 14;

/** Several seconds of a 1,000-hop chain, which is longer than frames are out of order. */
const MAX_HELD_FRAMES = 400_000;

const GROUP_MACS = { peerDelay: macBytes(MULTICAST.ethernet.peerDelay), other: macBytes(MULTICAST.ethernet.other) };

/** Writes what nodes send as Ethernet frames, in order of model time. Any method that writes may throw a RunError. */
export class LinkCapture {
  private readonly chosen: boolean[][];
  private readonly file: PcapWriter;
  private held: { readonly sentNs: number; readonly record: Buffer }[] = [];

  /** Every link when `links` is undefined. */
  constructor(path: string, network: Network, links: readonly string[] | undefined) {
    this.chosen = choosePorts(network, links);
    this.file = new PcapWriter(path);
  }

  wants(node: number, port: number): boolean {
    return this.chosen[node]?.[port] ?? false;
  }

  /** Copies the message, which has no link stamp. One from before the last flush is still written, out of order. */
  add(node: number, port: number, bytes: Uint8Array, sentNs: number, fromOutside = false): void {
    if (!this.wants(node, port)) return;
    const record = pcapRecord(sentNs, Math.max(MIN_FRAME_BYTES, ETHERNET_HEADER_BYTES + bytes.length));
    const at = RECORD_HEADER_BYTES;
    record.set(GROUP_MACS[ethernetGroupOf(bytes[0] ?? 0)], at);
    // A locally administered source address: 02, the node in three bytes, and its portNumber in two.
    // The stack on an external port has that port's address, but with 06.
    record.writeUInt32BE((fromOutside ? 0x06000000 : 0x02000000) + node, at + 6);
    record.writeUInt16BE(port + 1, at + 10);
    record.writeUInt16BE(PTP_ETHER_TYPE, at + 12);
    record.set(bytes, at + ETHERNET_HEADER_BYTES);
    if (this.held.push({ sentNs, record }) >= MAX_HELD_FRAMES) this.writeEarliest(MAX_HELD_FRAMES / 4);
  }

  /** Writes the frames up to a model time before which no more are expected. */
  flushUntil(modelNs: number): void {
    this.writeEarliest(this.held.reduce((count, { sentNs }) => (sentNs <= modelNs ? count + 1 : count), 0));
  }

  close(): void {
    this.writeEarliest(this.held.length);
    this.file.close();
  }

  private writeEarliest(count: number): void {
    if (count === 0) return;
    // The sort is stable, so a Follow_Up stays behind a Sync of the same nanosecond.
    this.held.sort((a, b) => a.sentNs - b.sentNs);
    this.file.write(this.held.splice(0, count).map(({ record }) => record));
  }
}
