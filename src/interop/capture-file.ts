// Saves the frames of an interop test as the pcap file that its results refer to.
import { ethernetHeader } from '../formats/frames/addresses.ts';
import { RECORD_HEADER_BYTES } from '../formats/pcap/pcap.ts';
import { PcapWriter, pcapRecord } from '../formats/pcap/writer.ts';
import { destinationOf } from '../transport/destination.ts';
import type { RecordedFrame } from './recording.ts';

const IS_MAC = /^([0-9a-f]{2}:){5}[0-9a-f]{2}$/;

/** A datagram is written as an Ethernet frame too, since Wireshark shows the 802.1AS TLVs only in those. */
function ethernetFrame({ route, bytes }: RecordedFrame, senders: Map<string, string>): Buffer {
  const { source = '', destination = '', vlans = [] } = route;
  if (!IS_MAC.test(source) && !senders.has(source)) senders.set(source, `06${`${senders.size + 1}`.padStart(10, '0')}`);
  const to = IS_MAC.test(destination) ? destination : destinationOf(bytes, { interface: '', transport: 'ethernet' });
  return Buffer.concat([ethernetHeader(to, senders.get(source) ?? source, vlans), bytes]);
}

export function writeCapture(path: string, frames: readonly RecordedFrame[]): void {
  const senders = new Map<string, string>();
  const file = new PcapWriter(path);
  file.write(
    frames.map((recorded) => {
      const frame = ethernetFrame(recorded, senders);
      const record = pcapRecord(recorded.time.nanoseconds, frame.length);
      // Seconds since 1970 and nanoseconds do not fit one double.
      record.writeUInt32LE(recorded.time.seconds, 0);
      record.set(frame, RECORD_HEADER_BYTES);
      return record;
    }),
  );
  file.close();
}
