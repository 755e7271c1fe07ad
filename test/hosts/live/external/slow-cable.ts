// Run with two interfaces and a delay in ms. It carries PTP frames between them, and holds those from the first.
// A kernel need not have netem, which would do the same.
import { openTransport } from '../../../../src/transport/open.ts';

const [first, second, delayMs] = process.argv.slice(2);
const ends = await Promise.all(
  [first, second].map((name) => openTransport({ interface: name, transport: 'ethernet' })),
);
ends.forEach((from, index) => {
  const pass = ({ bytes, destination }) => ends[1 - index].send(bytes, { to: destination });
  const received = index === 0 ? (frame) => setTimeout(pass, Number(delayMs), frame) : pass;
  from.listener = { received, failed() {}, linkChanged() {} };
});
console.log('ready');
