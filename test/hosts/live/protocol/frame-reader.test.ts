import fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { FrameReader } from '../../../../src/hosts/live/protocol/frame-reader.ts';

test('frames come out whole however the stream is cut', () => {
  const frames = fc.array(fc.uint8Array({ maxLength: 400, size: 'max' }));
  const property = fc.property(frames, fc.integer({ min: 1, max: 300 }), (sent, chunkBytes) => {
    const stream = Buffer.concat(sent.map((frame) => protobuf.Writer.create().bytes(frame).finish()));
    const [reader, received] = [new FrameReader(400), []];
    for (let at = 0; at < stream.length; at += chunkBytes) {
      reader.push(stream.subarray(at, at + chunkBytes), (frame) => received.push(Uint8Array.from(frame)));
    }
    expect(received).toEqual(sent);
  });
  fc.assert(property, { seed: 1 });
});

test.for([[[0x91, 0x03]], [[0x80, 0x80, 0x80, 0x80, 0x80]]])(
  'the length %j is refused before its frame comes',
  ([prefix]) => {
    expect(() => new FrameReader(400).push(Buffer.from(prefix), () => {})).toThrow('limit of 400 bytes');
  },
);
