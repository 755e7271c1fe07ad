import { expect, test } from 'vitest';
import { toMonitor } from '../../../../src/hosts/live/protocol/control.ts';
import { Simulation } from '../../../../src/hosts/sim/simulation.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';

// A field that a device gains, and ptpemu.proto does not, would be lost without a word.
test.for([
  { extends: 'hot-standby', faults: [{ at: '4s', type: 'stop', node: 0 }] },
  { extends: 'loaded-unaware' },
  { extends: 'coelho-pi', faults: [{ at: '4s', type: 'cut', link: [1, 2] }] },
  { extends: 'iec60802', meanLinkDelayThresh: '800ns', nodes: { 3: { linkDelay: '2us' } } },
])('all that the devices of $extends give reaches the monitor unchanged', (document) => {
  const events = [];
  const simulation = new Simulation(compile(loadScenario({ ...document, hops: 4 })), {
    sample: (sample) => events.push({ sample }),
    stateChange: (change) => events.push({ change }),
    clockReadings: { intervalNs: 1e9, take: (reading) => events.push({ reading }) },
  });
  simulation.runUntil(6e9);
  const host = { lagS: 0, maxLagS: 0.5, junkDatagrams: 0, lostDatagrams: 3 };
  const nodes = simulation.devices.map((device) => ({ status: device.status(), host, reachedNs: 6e9 }));
  const report = { events, nodes, droppedEvents: 0 };
  expect(toMonitor.decode(toMonitor.encode({ report })).report).toEqual(report);
});
