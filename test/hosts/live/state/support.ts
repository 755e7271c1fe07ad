import { onTestFinished } from 'vitest';
import { RunState } from '../../../../src/hosts/live/state/run-state.ts';
import { statusOf } from '../../../../src/hosts/live/state/status.ts';
import { Simulation } from '../../../../src/hosts/sim/simulation.ts';
import { limitsOf } from '../../../../src/results/limits/limits.ts';
import { clockReadingIntervalNs } from '../../../../src/results/time-scales.ts';
import { refuseIdleFault } from '../../../../src/scenario/advice/idle-faults.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { parseFault } from '../../../../src/scenario/compile/faults.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { startHttpServer } from '../../../../src/views/http/http.ts';
import { feed } from '../../../results/support.ts';

export const HOST = { lagS: 0.002, maxLagS: 0.004, junkDatagrams: 0, lostDatagrams: 0 };

/** Domain 1 runs the other way along the chain, and loses its first link at 12 s. */
export const SECOND_DOMAIN_LOST = {
  domains: [{ grandmaster: 0 }, { grandmaster: 3 }],
  faults: [{ at: '12s', type: 'loss', link: [2, 3], domain: 1 }],
};

const scenarioOf = (document) => loadScenario({ extends: 'iec60802', hops: 3, ...document });
export const networkOf = (document = {}) => compile(scenarioOf(document));

/** A `RunState` that a simulation feeds as a live run would, with every sample kept beside it to judge it by. */
export function simulatedRun(document = {}, speed = 1) {
  const scenario = scenarioOf(document);
  const network = compile(scenario);
  const state = new RunState(network, speed, limitsOf(scenario));
  const samples = [];
  const simulation = new Simulation(network, {
    sample(sample) {
      samples.push(sample);
      state.sample(sample);
    },
    stateChange: (change) => state.stateChange(change),
    clockReadings: { intervalNs: clockReadingIntervalNs(network), take: (reading) => state.clockReading(reading) },
  });
  for (const { id } of network.nodes) state.nodeUp(id);
  let nowNs = network.startNs;
  const runUntil = (timeS) => {
    while (nowNs < timeS * 1e9) {
      nowNs += 0.25e9;
      state.setModelTime(nowNs, nowNs / 1e9 / speed);
      simulation.runUntil(nowNs);
      for (const device of simulation.devices) state.report(device.status(), HOST);
    }
  };
  return { network, state, samples, runUntil };
}

/** Made-up samples, with node 2 of 3 a ptp4l. `healths` has the health at the end of each second. */
export function stackRun(toS, valuesAt, limits = {}) {
  const network = networkOf({ settle: '60s', nodes: { 2: { stack: 'ptp4l' } } });
  const state = new RunState(network, 1, limits);
  for (const { id } of network.nodes) state.nodeUp(id);
  const healths = [];
  for (let timeS = 0; timeS < toS; timeS++) {
    state.setModelTime((timeS + 1) * 1e9, timeS);
    feed(state, network, timeS, timeS + 1, valuesAt);
    const timeNs = (timeS + 1) * 1e9;
    state.stateChange({ node: 2, timeNs, state: 'in-sync', stack: { portStates: ['SLAVE', 'MASTER'] } });
    for (const { id: node, stack } of network.nodes) {
      const ports = [{ role: 'receiver', asCapable: true, ...(!stack && { lostSyncs: 0, lostResponses: 0 }) }];
      const status = { node, timeNs, state: node ? 'in-sync' : 'grandmaster', ports };
      state.report({ ...status, sent: {}, received: {}, dropped: {} }, HOST);
    }
    healths.push(statusOf(state).health);
  }
  return { state, status: statusOf(state), healths };
}

/** Serves a state until the test ends. Injected faults are only logged. */
export async function serve(state, options = {}) {
  const injectFault = (document) => {
    const network = { ...state.network, faults: state.faults.entries.map(({ fault }) => fault) };
    const fault = parseFault(document, network, state.modelNs);
    refuseIdleFault(fault, network);
    state.addFault(fault);
    return fault;
  };
  const server = await startHttpServer({ state, host: '127.0.0.1', port: 0, injectFault, ...options });
  onTestFinished(() => server.close());
  return server;
}

/** Each series of a scrape by its name and labels as they are written. */
export const seriesOf = (text) =>
  new Map(
    text
      .split('\n')
      .filter((line) => line && !line.startsWith('#'))
      .map((line) => [line.slice(0, line.lastIndexOf(' ')), Number(line.slice(line.lastIndexOf(' ')))]),
  );
