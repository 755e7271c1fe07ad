// Run with an interface and a count. It sends gPTP frames of every type and length as fast as it can, most of them damaged.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { RandomStream } from '../../../../src/physics/random.ts';
import { openTransport } from '../../../../src/transport/open.ts';

const [name, count] = process.argv.slice(2);
const transport = await openTransport({ interface: name, transport: 'ethernet' });
const stream = new RandomStream(1, 0, 0, 'flood');
let draws = 0;
const below = (limit) => Math.floor(stream.uniform(draws++) * limit);

for (let sent = 0; sent < Number(count); sent++) {
  const bytes = Buffer.alloc([44, 54, 64, 76, below(1500)][below(5)]);
  if (bytes.length >= 4) bytes.writeUInt32BE(((0x10 | below(16)) << 24) | (2 << 16) | bytes.length);
  for (let damaged = below(12); damaged > 0; damaged--) bytes[below(Math.min(bytes.length, 80))] = below(256);
  transport.send(bytes);
  // The transport has to read the timestamps that come back.
  if (sent % 50 === 0) await nextTurn();
}
transport.close();
