import { reportOf } from '../../src/interop/report.ts';
import { runSuite, scriptOf } from '../../src/interop/suite.ts';
import { Tester } from '../../src/interop/tester.ts';
import { decodeMessage, encodeMessage } from '../../src/wire/index.ts';
import { Peer } from './peer.ts';

export const EPOCH_S = 1_700_000_000;
const CABLE_NS = 500;

/** Events in order of time, which is in nanoseconds from the start. */
class World {
  nowNs = 0;
  events = [];
  /** Of the host's processors. */
  idleShare = 1;
  idleSoFarS = 0;

  idleS() {
    return this.idleSoFarS;
  }

  after(seconds, call) {
    const event = { atNs: this.nowNs + Math.round(seconds * 1e9), call };
    this.events.splice(this.events.findLastIndex(({ atNs }) => atNs <= event.atNs) + 1, 0, event);
    return () => {
      event.call = () => {};
    };
  }

  /** Runs until the promise settles. The suite's own code runs between events, and takes no time. */
  async runUntil(promise) {
    let done = false;
    const finished = promise.finally(() => {
      done = true;
    });
    finished.catch(() => {});
    while (!done) {
      const { atNs, call } = this.events.shift();
      this.idleSoFarS += (Math.max(0, atNs - this.nowNs) / 1e9) * this.idleShare;
      this.nowNs = Math.max(this.nowNs, atNs);
      call();
      await new Promise(setImmediate);
    }
    return finished;
  }
}

/** The tester's end of a cable to one of the peer's ports. */
function cable(world, peer, index) {
  const now = () => ({ s: EPOCH_S + Math.floor(world.nowNs / 1e9), ns: world.nowNs % 1e9 });
  const transport = {
    options: { interface: `test${index}`, transport: 'ethernet' },
    macAddress: `02:00:00:00:00:0${index + 1}`,
    now,
    send(bytes, { onSent }) {
      const at = now();
      world.after(0, () => onSent?.(at));
      world.after(CABLE_NS / 1e9, () => peer.receive(index, decodeMessage(bytes)));
    },
  };
  const route = { sender: `02:00:00:00:01:0${index + 1}`, destination: '01:80:c2:00:00:0e', unicast: false };
  peer.cables[index] = (message) => {
    const bytes = message instanceof Uint8Array ? message : encodeMessage(message);
    world.after(CABLE_NS / 1e9, () => transport.listener?.received({ bytes, at: now(), ...route }));
  };
  return transport;
}

/** Runs the whole suite in virtual time. `flaws` are the peer's, and `meddle` may disturb the run from outside. */
export async function runAgainst(flaws = {}, settings = {}, meddle = () => {}) {
  const world = new World();
  const peer = new (flaws.kind ?? Peer)(world, flaws);
  const transports = (flaws.relay ? [0, 1] : [0]).map((index) => cable(world, peer, index));
  const notices = [];
  const tester = new Tester(
    { transports, timers: world, notify: (line) => notices.push(line), trueClock: peer.trueClock },
    { profile: 'gptp', domainNumber: 0, latencyNs: 100e3, skip: [], ...settings },
  );
  const results = [];
  await world.runUntil(
    runSuite(tester, (result) => {
      results.push(result);
      meddle({ world, peer, transports, result });
    }),
  );
  const named = (wanted) => results.filter(({ status }) => status === wanted).map(({ name }) => name);
  const { frames } = tester.recording;
  return {
    ...reportOf(results, { interfaces: ['test0'], profile: tester.settings.profile }, scriptOf(tester.settings)),
    results,
    frames,
    notices,
    failed: named('fail'),
    unknown: named('unknown'),
    notApplicable: named('not-applicable'),
    tookS: tester.nowS,
  };
}
