import { parseBatch } from '../../../../src/hosts/live/batch.ts';
import { Coordinator } from '../../../../src/hosts/live/coordinator/coordinator.ts';
import { dateFault } from '../../../../src/hosts/live/coordinator/pacing/live-fault.ts';
import { HostedRun } from '../../../../src/hosts/live/node/hosted-run.ts';
import { PROTOCOL_VERSION, toMonitor, toNode } from '../../../../src/hosts/live/protocol/control.ts';
import { decodeDatagram } from '../../../../src/hosts/live/protocol/datagram.ts';
import { Simulation } from '../../../../src/hosts/sim/simulation.ts';
import { RandomStream } from '../../../../src/physics/random.ts';
import { clockReadingIntervalNs } from '../../../../src/results/time-scales.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { useVirtualClock } from './virtual-clock.ts';

const byNode = (items) => items.toSorted((a, b) => a.node - b.node);
const throughWire = (schema, message) => schema.decode(schema.encode(message));

/** What `simulate` gives, each node's in order, in the form in which a monitor receives it. */
export function simulated(network) {
  const events = [];
  const observer = {
    sample: (sample) => events.push({ sample }),
    stateChange: (change) => events.push({ change }),
    clockReadings: { intervalNs: clockReadingIntervalNs(network), take: (reading) => events.push({ reading }) },
  };
  new Simulation(network, observer).runUntil(network.startNs + network.durationNs);
  return resultsOf(throughWire(toMonitor, { report: { events, droppedEvents: 0 } }).report.events);
}

const resultsOf = (events) =>
  ['sample', 'change', 'reading'].flatMap((kind) =>
    byNode(events.flatMap((event) => event[kind] ?? [])).map((item) => JSON.stringify(item)),
  );

/**
 * The live host's own coordinator and node code, a process for each node, on a virtual clock and a made-up network.
 * Each path keeps its order, and holds one message in twenty for up to `stallMs`.
 */
export function virtualRun(
  document,
  { speed = 1, batch = '25ms', idleShare = () => 1, stallMs = 0, loses = (_datagram) => false } = {},
) {
  const advance = useVirtualClock();
  const network = compile(loadScenario(document));
  const random = new RandomStream(network.seed, 0, 0, 'host');
  const [processes, events, datagrams, reachedNs, frozen] = [[], [], [], network.nodes.map(() => 0), new Set()];
  const freeMs = new Map();
  let draws = 0;
  const carry = (path, deliver) => {
    const delayMs = random.uniform(draws++) < 0.05 ? Math.round(stallMs * random.uniform(draws++)) : 0;
    freeMs.set(path, Math.max(freeMs.get(path) ?? 0, performance.now() + delayMs));
    setTimeout(deliver, freeMs.get(path) - performance.now());
  };
  const run = { network, events, datagrams, worstLagS: 0, batchesNs: [] };
  const collector = {
    joined() {},
    addFault() {},
    capturedPorts: () => [],
    take(report) {
      for (const event of report.events ?? []) events.push({ ...event, heardNs: coordinator.timeline.clock.modelNs() });
      for (const { status, host, reachedNs: timeNs } of report.nodes ?? []) {
        reachedNs[status.node] = timeNs;
        run.worstLagS = Math.max(run.worstLagS, host.maxLagS);
      }
    },
  };
  const coordinator = new Coordinator(
    network,
    { speed, batch: parseBatch(batch), idleShare, plugins: [] },
    collector,
    console,
  );
  const rethrow = (error) => {
    throw error;
  };

  for (const { id: node } of network.nodes) {
    const send = (bytes, to) => {
      const datagram = decodeDatagram(bytes, coordinator.timeline.id, network.nodes.length);
      datagrams.push(datagram);
      if (!frozen.has(node) && !loses(datagram)) carry(`${node}-${to}`, () => processes[to - 1].receive(to - 1, bytes));
    };
    const sockets = [{ node, event: { send }, general: { send } }];
    const tell = (message) => frozen.has(node) || coordinator.message(session, throughWire(toMonitor, message));
    const monitor = { takesReports: true, send: (message) => carry(`${node}-monitor`, () => tell(message)) };
    const session = {
      peerAddress: '127.0.0.1',
      accept() {},
      send(sent) {
        const message = throughWire(toNode, sent);
        if (message.setup) monitor.send({ ready: true });
        else if (message.start)
          processes[node] = new HostedRun({ network, sockets, transports: [] }, message.start, monitor, rethrow);
        else if (processes[node]) carry(`monitor-${node}`, () => processes[node].take(message));
      },
    };
    const addresses = [{ node, host: '127.0.0.1', eventPort: node + 1, generalPort: node + 1 }];
    tell({ hello: { version: PROTOCOL_VERSION, token: '', processId: `${node}`, addresses } });
  }

  const tick = () => {
    advance(250);
    const { timeline } = coordinator;
    if (!timeline) return;
    coordinator.tick(timeline, performance.now());
    if (timeline.batchNs !== run.batchesNs.at(-1)) run.batchesNs.push(timeline.batchNs);
  };
  return Object.assign(run, {
    samplesOf: (node) => events.flatMap(({ sample }) => (sample?.node === node ? sample : [])),
    results: () => resultsOf(events),
    nowNs: () => coordinator.timeline.clock.modelNs(),
    /** From now on, nothing that this node's process says is heard. */
    silence: (node) => frozen.add(node),
    wait(wallS) {
      for (let ticks = 0; ticks < 4 * wallS; ticks++) tick();
      return run;
    },
    finish() {
      const isDone = (timeNs, node) => frozen.has(node) || timeNs > network.startNs + network.durationNs;
      for (let ticks = 0; !reachedNs.every(isDone); ticks++) {
        if (ticks > 4 * 3600) throw new Error(`the nodes are stuck at ${reachedNs}`);
        tick();
      }
      for (const process of processes) process.close();
      return run;
    },
    inject(fault) {
      const dated = dateFault(fault, network, coordinator.timeline);
      coordinator.addFaults(coordinator.timeline, [dated]);
      return dated;
    },
  });
}
