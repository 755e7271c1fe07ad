// Ports, and the settings of ptp4l that go with them. Shared with bench/external.ts.
export const ETHERNET = { transport: 'ethernet' };
export const E2E = { profile: 'default', delayMechanism: 'e2e' };
export const GPTP = { name: 'gPTP.cfg', port: ETHERNET, ptp4l: { config: 'gPTP.cfg' } };
export const AUTOMOTIVE = { ...ETHERNET, profile: 'automotive' };
export const UDP6 = {
  name: 'default.cfg over UDPv6',
  port: { ...E2E, transport: 'udp6' },
  ptp4l: { config: 'default.cfg', network_transport: 'UDPv6' },
};

/** Well below the default latency of 100 us, and far above the error of the kernel's timestamps. */
export const TOLERANCE_NS = 30_000;
export const COMPLAINTS = /bad message|ignoring|multiple peer/i;

/** Starts a ptp4l transparent clock on two cables, and gives the scenario that has it between nodes 5 and 6. */
export async function spliceTransparentClock(rig, addedDelayMs = 0) {
  const relay = await rig.cable('out0');
  const theirs = { namespace: relay, interface: 'eth1' };
  const ours = { namespace: rig.home, interface: 'in0' };
  await (addedDelayMs ? rig.slowWire(theirs, ours, addedDelayMs) : rig.wire(theirs, ours));
  rig.ptp4l(relay, { config: 'P2P-TC.cfg', interfaces: ['eth0', 'eth1'] });
  const port = { ...ETHERNET, profile: 'default' };
  const externalPorts = [
    { interface: 'out0', node: 5, ...port },
    { interface: 'in0', node: 6, role: 'receiver', ...port },
  ];
  return { extends: 'external-relay', externalPorts };
}
