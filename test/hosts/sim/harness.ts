import { Simulation } from '../../../src/hosts/sim/simulation.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';

/** Offsets far apart, so that a wrong or stale rate shows as a large TE. */
export const constantOffsets = { oscillator: { type: 'constant', offset: { uniform: ['-100ppm', '100ppm'] } } };

/** With these and constant offsets the true TE is zero, so any error is the protocol's. */
export const noiseless = { timestampError: '0ns', timestampGranularity: '0ns', rateAccumulation: 'multiply' };

export const maxAbs = (samples, key = 'teNs') => {
  const values = samples.map((sample) => sample[key]).filter((value) => !Number.isNaN(value));
  if (values.length === 0) throw new Error(`no sample has a ${key}`);
  return values.reduce((max, value) => Math.max(max, Math.abs(value)), 0);
};

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const deviation = (values) => {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));
};

/** Starts a simulation. `tap` sees each message as it is sent, and may hand more to the same peer with `deliver`. */
export function start(document, tap = undefined, others = undefined) {
  const network = compile(loadScenario({ extends: 'iec60802', ...document }));
  const samples = [];
  const changes = [];
  const simulation = new Simulation(
    network,
    {
      sample: (sample) => samples.push(sample),
      stateChange: (change) => changes.push(change),
      frame:
        tap &&
        ((node, port, message, sentNs) => {
          const { peerNode, peerPort } = network.nodes[node].ports[port];
          const deliver = (extra, index = 0) =>
            simulation.devices[peerNode].receive(peerPort, extra, { sentNs, index, hop: 1, source: undefined });
          tap({ node, peerNode, message, timeS: sentNs / 1e9, deliver });
        }),
    },
    undefined,
    others,
  );
  const secondsOf = ({ timeNs }) => (timeNs - network.startNs) / 1e9;
  const within = (items, node, fromS, toS) =>
    items.filter(
      (item) => (node === undefined || item.node === node) && secondsOf(item) >= fromS && secondsOf(item) < toS,
    );
  const run = {
    network,
    until(seconds) {
      simulation.runUntil(network.startNs + seconds * 1e9);
      return run;
    },
    samples: ({ node = undefined, fromS = 0, toS = Infinity } = {}) => within(samples, node, fromS, toS),
    syncs: (range = {}) => run.samples(range).filter(({ sequenceId }) => !Number.isNaN(sequenceId)),
    changes: ({ node = undefined, fromS = 0, toS = Infinity } = {}) => within(changes, node, fromS, toS),
    status: (node) => simulation.devices[node].status(),
    statuses: () => simulation.devices.map((device) => device.status()),
  };
  return run;
}
