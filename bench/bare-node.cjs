// Moves the datagrams of the iec60802 chain and does nothing else: no codec, clock, estimator or report.
// Pdelay rides on the Sync wake-up and is answered at once, as in the product.
const { createSocket } = require('node:dgram');

const [first, last, hops, basePort] = process.argv.slice(2).map(Number);
/** Each message with a link stamp. The first byte is its kind, and the second is 1 if it goes downstream. */
const [SYNC, FOLLOW_UP, REQUEST, RESPONSE, RESPONSE_FOLLOW_UP] = [124, 142, 84, 84, 84].map((bytes, kind) =>
  [0, 1].map((downstream) => Buffer.from([kind, downstream, ...Array(bytes - 2).fill(0)])),
);
const [SYNC_MS, PDELAY_MS, RESIDENCE_MS] = [125, 137.5, 5];

for (let node = first; node <= last; node++) {
  const socket = createSocket({ type: 'udp4', lookup: (host, _, done) => done(null, host, 4) });
  const send = (message, downstream) => {
    const peer = downstream ? node + 1 : node - 1;
    if (peer >= 0 && peer <= hops) socket.send(message[downstream], basePort + peer, '127.0.0.1');
  };
  let pdelayDueMs = 0;
  const wake = () => {
    send(SYNC, 1);
    send(FOLLOW_UP, 1);
    for (pdelayDueMs += SYNC_MS; pdelayDueMs >= PDELAY_MS; pdelayDueMs -= PDELAY_MS) {
      send(REQUEST, 0);
      send(REQUEST, 1);
    }
  };
  socket.on('message', ([kind, downstream]) => {
    if (kind === 1) setTimeout(wake, RESIDENCE_MS);
    if (kind !== 2) return;
    send(RESPONSE, 1 - downstream);
    send(RESPONSE_FOLLOW_UP, 1 - downstream);
  });
  socket.bind(basePort + node, '127.0.0.1', () => node === last && process.stdout.write('ready\n'));
  if (node === 0) setInterval(wake, SYNC_MS);
}
process.stdin.on('end', () => process.exit()).resume();
