import assert from 'node:assert';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { findPayload } from '../../../src/formats/frames/framing.ts';
import { DamagedError } from '../../../src/support/errors.ts';
import { Listing } from '../../../src/traffic/listing/listing.ts';
import { encodeMessage } from '../../../src/wire/index.ts';
import { PASTED } from '../../formats/hex/pasted.ts';
import { ethernet, pcap, readAll } from '../../formats/pcap/files.ts';
import { FRAMINGS, followUp, mixedPcapng, TUNNELS } from '../../formats/pcap/samples.ts';
import { damaged } from '../../wire/arbitraries.ts';
import { bytesOf, parseFields, vectors } from '../../wire/vectors.ts';

const files = [
  ...FRAMINGS.map(([, linkType, frame], index) => pcap([frame, frame], { linkType, big: index % 2 === 0 })),
  pcap(vectors.map(({ hex }) => ethernet(bytesOf(hex)))),
];
const texts = Object.values(PASTED).map((paste) => Buffer.from(`${paste(ethernet(followUp))}\n${paste(followUp)}`));
const inFraming = ([, linkType, frame]) => damaged([frame]).map((bytes) => pcap([bytes], { linkType }));

/** [the bytes of a file, the size of the chunks in which they arrive]. */
export const anyCapture = fc.tuple(
  fc.oneof(
    damaged(files),
    damaged([mixedPcapng()]),
    damaged(texts),
    damaged([mixedPcapng(), texts[0]].map((file) => gzipSync(file))),
    fc.oneof(...FRAMINGS.map(inFraming)),
    fc.oneof(...TUNNELS.map(([name, frame]) => inFraming([name, 1, frame]))),
    fc.uint8Array({ maxLength: 100 }).map(Buffer.from),
  ),
  fc.constantFrom(37, 500, 65_536),
);

/** Does all that `decode` does, and throws on any error but the parsers' own, or JSON that does not encode back. */
export async function exerciseCapture([bytes, chunkBytes]) {
  const { frames, error } = await readAll(bytes, chunkBytes);
  if (error && !(error instanceof DamagedError)) throw error;
  const text = new Listing({ verbose: true, check: true, udpPorts: 'any' });
  const json = new Listing({ json: true, check: true, udpPorts: 'any' });
  for (const frame of frames) {
    text.add(frame);
    json.add(frame);
  }
  text.end();
  json.end();
  for (const line of String(json.stdout.take()).split('\n').slice(0, -1)) {
    const fields = parseFields(line);
    const { linkType, bytes: frame } = frames[fields.frame - 1];
    assert(findPayload(linkType, frame).bytes.equals(encodeMessage(fields)), `this JSON has lost something: ${line}`);
  }
  return { refused: Boolean(error), messages: text.counts.messages };
}
