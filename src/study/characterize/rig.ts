// Builds the network of the bench: an ideal grandmaster, one node of a scenario, and an ideal probe.
import { constant, meanOf } from '../../physics/distribution.ts';
import { createOscillator } from '../../physics/oscillator.ts';
import type { OscillatorSpec } from '../../physics/specs.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { loadScenario } from '../../scenario/load/load.ts';
import type { LinkConfig, Network, NodeConfig, PortConfig } from '../../scenario/model.ts';

const IDEAL = { hops: 1, oscillator: 'ideal', timestampGranularity: 0, timestampError: 0, turnaround: '10us' };
const CABLE_NS = 500;

/** The device keeps its number, and so its random draws. The nodes before it are only placeholders. */
export const deviceOf = ({ nodes, grandmaster }: Network): NodeConfig => nodes[grandmaster - 1] as NodeConfig;

const upstreamPort = ({ ports }: NodeConfig) =>
  ports.flatMap((port) => (port.kind === 'link' && port.role === 'receiver' ? port : []))[0];

/** The node whose timer sets the pace of the Syncs that this one gets. */
function paceOf(network: Network, node: NodeConfig): NodeConfig {
  const above = network.nodes[upstreamPort(node)?.peerNode ?? -1];
  return !above ? node : above.protocol.relay === 'boundary' ? above : paceOf(network, above);
}

export function rigOf(network: Network, id: number): Network {
  const node = network.nodes[id] as NodeConfig;
  const [grandmaster, probe] = [id + 1, id + 2];
  const upstream = upstreamPort(node);
  const { profile, delayMechanism, domainNumber, announceIntervalNs } = node.protocol;
  const { twoStep, sendDriftTrackingTlv } = (network.nodes[upstream?.peerNode ?? id] as NodeConfig).protocol;
  const ideal = compile(loadScenario(IDEAL)).nodes[0] as NodeConfig;
  const instrument: NodeConfig = {
    ...ideal,
    syncIntervalNs: paceOf(network, node).syncIntervalNs,
    pdelayIntervalNs: node.pdelayIntervalNs,
    protocol: {
      ...ideal.protocol,
      ...{ profile, delayMechanism, domainNumber, announceIntervalNs, twoStep, sendDriftTrackingTlv },
      clockClass: 6,
    },
  };
  const placed = (config: NodeConfig, id: number, ports: readonly PortConfig[]): NodeConfig => ({
    ...config,
    id,
    hop: id === grandmaster ? 0 : id === probe ? 2 : 1,
    ports,
    instances: [{ domainNumber, priority1: id === grandmaster ? 0 : 255, roles: ports.map(({ role }) => role) }],
  });
  const port = (role: 'receiver' | 'transmitter', link: number, peerNode: number, peerPort: number) =>
    ({ kind: 'link', role, link, peerNode, peerPort }) as const;
  // Any of our nodes can pass time on, but a daemon's configuration may allow it only one port.
  const isEndStation = node.stack !== undefined && node.ports.length < 2;
  const ports = [port('receiver', 0, grandmaster, 0), ...(isEndStation ? [] : [port('transmitter', 1, probe, 0)])];
  const cable = network.links[upstream?.link ?? -1];
  const link = (from: number, to: number): LinkConfig => ({
    nodes: [from, to],
    delayNs: constant(cable ? Math.round(meanOf(cable.delayNs)) : CABLE_NS),
    asymmetryNs: constant(0),
  });
  return {
    ...{ name: network.name, seed: network.seed, startNs: network.startNs, settleNs: 0, faults: [] },
    ...{ roles: 'configured', announce: network.announce, hotStandby: false, grandmaster },
    domains: [{ number: domainNumber, grandmaster }],
    nodes: [
      ...Array.from({ length: id }, (_, placeholder) => placed(instrument, placeholder, [])),
      placed({ ...node, timeSource: undefined }, id, ports),
      placed(instrument, grandmaster, [port('transmitter', 0, id, 0)]),
      placed(instrument, probe, isEndStation ? [] : [port('receiver', 1, id, 1)]),
    ],
    links: [link(grandmaster, id), link(id, probe)],
  };
}

export const withGrandmaster = (rig: Network, changes: Partial<NodeConfig>): Network => ({
  ...rig,
  nodes: rig.nodes.with(rig.grandmaster, { ...(rig.nodes[rig.grandmaster] as NodeConfig), ...changes }),
});

export function withOscillators(
  rig: Network,
  change: (terms: readonly OscillatorSpec[], purpose?: string) => OscillatorSpec[],
): Network {
  const device = deviceOf(rig);
  const servoOscillator = device.servoOscillator && change(device.servoOscillator, 'servo');
  return {
    ...rig,
    nodes: rig.nodes.with(device.id, { ...device, oscillator: change(device.oscillator), servoOscillator }),
  };
}

export const moves = ({ type }: OscillatorSpec): boolean => type !== 'constant' && !type.endsWith('-noise');

/** The device at a constant temperature: its noise stays, and each other term keeps the frequency that it starts with. */
export const atRest = (rig: Network): Network =>
  withOscillators(rig, (terms, purpose) => {
    const held = createOscillator(terms.filter(moves), rig.seed, deviceOf(rig).id, purpose);
    const offsetPpm = constant(held.frequencyPpm(rig.startNs));
    return [...terms.filter((term) => !moves(term)), { type: 'constant', offsetPpm }];
  });

/** With Syncs at their mean interval exactly, as a transfer function needs. */
export const evenlyPaced = (rig: Network): Network =>
  withGrandmaster(rig, { syncIntervalNs: constant(Math.round(syncIntervalS(rig) * 1e9)) });

export const syncIntervalS = ({ nodes, grandmaster }: Network): number =>
  meanOf((nodes[grandmaster] as NodeConfig).syncIntervalNs) / 1e9;
