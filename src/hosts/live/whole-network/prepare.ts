// What `run` does for a network with stacks, before and after the process that hosts it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { MethodsOf } from '../../../device/hardware/world.ts';
import type { Network } from '../../../scenario/model.ts';
import type { Programs } from '../../../stack/programs/commands.ts';
import { START_SPREAD_NS } from '../../../stack/stack-device.ts';
import { packagePath } from '../../../support/package-path.ts';
import { Simulation, stackDevices } from '../../sim/simulation.ts';
import type { StackSettings } from './paced-simulation.ts';

/** Simulates the start of the daemons, so that one that cannot run is refused before any file is touched. */
export function tryStacks(network: Network, methodsOf: MethodsOf, programs: Programs = {}): void {
  // One of each kind is enough, and the rest would take 50 ms each.
  const tried = new Set(new Map(network.nodes.map(({ id, stack }) => [stack, id])).values());
  const faults = network.nodes.flatMap(({ id }) =>
    tried.has(id) ? [] : ({ type: 'stop', node: id, atNs: 0 } as const),
  );
  const devices = stackDevices(network, programs);
  const simulation = new Simulation({ ...network, faults }, { sample: () => {} }, methodsOf, devices);
  try {
    simulation.runUntil(network.startNs + START_SPREAD_NS);
  } finally {
    simulation.close();
  }
}

export function wholeNetworkProcess({ nodes }: Network, programs: Programs = {}) {
  const socketFolder = mkdtempSync(join(tmpdir(), 'ptpemu-'));
  const settings: StackSettings = { programs, socketFolder };
  const first = nodes.find(({ stack }) => stack?.family === 'ptp4l');
  const { profile, domainNumber } = first?.protocol ?? {};
  const flags = `-u -b 0 -t ${Number(profile === 'gptp')} -d ${domainNumber} -i ${socketFolder}/pmc`;
  return {
    script: [packagePath('dist', 'whole-network.js'), `--stacks=${JSON.stringify(settings)}`],
    advice: first && `Run \`pmc ${flags} -s ${socketFolder}/node-${first.id} 'GET CURRENT_DATA_SET'\` to ask a ptp4l`,
    remove: () => rmSync(socketFolder, { recursive: true, force: true }),
  };
}
