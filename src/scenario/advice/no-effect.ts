// When a key of a node does nothing. Each rule gives the reason, or false where the key has an effect.
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import type { Network, NodeConfig } from '../model.ts';
import { keepsTime, winnerOf } from '../roles.ts';
import type { NodeSettings } from '../schema/node.ts';

export type Rule = (node: NodeConfig, network: Network) => string | false;

const elects = ({ roles }: Network): boolean => roles === 'elected';
const hasRole = (node: NodeConfig, role: string): boolean =>
  node.instances.some(({ roles }) => roles.some((each) => each === role));
const isExternal = ({ ports }: NodeConfig): boolean => ports.some(({ kind }) => kind === 'external');
const receives = (node: NodeConfig, network: Network): boolean => elects(network) || hasRole(node, 'receiver');
const transmits = (node: NodeConfig, network: Network): boolean => elects(network) || hasRole(node, 'transmitter');

const mayLead = ({ id, instances }: NodeConfig, network: Network): boolean =>
  instances.some(({ roles, priority1 }, index) =>
    elects(network)
      ? priority1 !== NOT_GRANDMASTER_CAPABLE
      : network.domains[index]?.grandmaster === id && !roles.includes('receiver'),
  );

const uses = ({ ports, protocol }: NodeConfig, ...mechanisms: string[]): boolean =>
  ports.some((port) => mechanisms.includes((port.kind === 'link' ? protocol : port).delayMechanism));

const speaksGptp = ({ ports, protocol }: NodeConfig): boolean =>
  ports.some((port) => (port.kind === 'link' ? protocol : port).profile === 'gptp');

/** The first reason that applies. */
const any =
  (...rules: Rule[]): Rule =>
  (node, network) =>
    rules.reduce<string | false>((reason, rule) => reason || rule(node, network), false);

const unaware: Rule = ({ protocol }) => protocol.relay === 'unaware' && 'an unaware switch knows nothing of PTP';
const timeless: Rule = (node) => !keepsTime(node) && 'this kind of switch keeps no time';
const neverReceives: Rule = (node, network) => !receives(node, network) && 'a configured grandmaster follows nobody';
const neverFollows = any(timeless, neverReceives);
const neverTransmits: Rule = (node, network) => !transmits(node, network) && 'no node takes its time from there';
const neverLeads = any(
  timeless,
  (node, network) => !mayLead(node, network) && 'only a grandmaster serves its own time',
);
const neverPassesOn = any(neverReceives, neverTransmits);
const boundary: Rule = ({ protocol }) => protocol.relay === 'boundary' && 'a boundary clock sends Syncs of its own';
const neverRelays = any(timeless, neverPassesOn, boundary);
const noPdelay = any(timeless, (node) => !uses(node, 'p2p') && 'delayMechanism is not p2p');
const noDelay = any(timeless, (node) => !uses(node, 'p2p', 'e2e') && 'delayMechanism none measures no delay');
const noAnnounce = any(timeless, (_, { announce }) => !announce && 'no Announce is sent with configured roles');
const noElection = any(timeless, (node, network) => {
  const seenOutside = network.nodes.some(isExternal) && (mayLead(node, network) || isExternal(node));
  const captured = network.announce && mayLead(node, network);
  return !elects(network) && !seenOutside && !captured && 'roles are configured, so there is no election';
});
const noNrr = any(
  neverFollows,
  ({ protocol: { rateRatio } }) => !rateRatio.method.endsWith('-nrr') && `rateRatio.method is ${rateRatio.method}`,
);

/** In a loop, a link that is upstream of no node still takes the scenario's value. */
const noUpstreamLink: Rule = (node, { links, nodes }) =>
  node.hop === 0 &&
  links.length < nodes.length &&
  !nodes.some(isExternal) &&
  'it reaches only the grandmaster, which has no upstream link';

/**
 * A node that has followed another serves that time from then on, so its own offset counts only if it is the first
 * grandmaster.
 */
const timeOffset = any(
  neverLeads,
  ({ timeSource }) => timeSource !== undefined && 'timeSource.offset takes its place',
  ({ id }, { grandmaster, roles, domains, faults, nodes, hotStandby, startNs }) => {
    const isNamed = roles === 'elected' ? id === winnerOf(nodes).id : !hotStandby || id === grandmaster;
    const mayStartAlone =
      domains.length > (hotStandby ? 2 : 1) ||
      faults.some((fault) => fault.atNs === startNs || ('node' in fault && fault.node === id));
    const advice = 'For a backup with a time of its own, use timeSource';
    return !isNamed && !mayStartAlone && `the node follows another first, and then serves that time. ${advice}`;
  },
);

/** The keys that are left out always have an effect, or are refused where they would have none. */
export const NO_EFFECT: { readonly [Key in keyof NodeSettings]?: Rule } = {
  syncInterval: (node, network) => {
    const originates = mayLead(node, network) || node.protocol.relay === 'boundary';
    const expects = network.domains.some(({ grandmaster }) => grandmaster === node.id) || elects(network);
    return !originates && !expects && 'a relay passes Syncs on as they come. Set it on the grandmaster';
  },
  pdelayInterval: noDelay,
  // An Announce that tells of a change also takes a residence time.
  residence: (node, network) => !elects(network) && any(neverPassesOn, boundary)(node, network),
  turnaround: noPdelay,
  followUpProcessing: neverRelays,
  linkDelay: noUpstreamLink,
  linkAsymmetry: noUpstreamLink,
  timestampGranularity: unaware,
  timestampError: unaware,
  granularityModel: any(unaware, (node) => node.timestampGranularityNs === 0 && 'timestampGranularity is 0'),
  oscillator: unaware,
  timeOffset,
  timeSource: neverLeads,
  configuredLinkDelay: neverFollows,
  forwarding: neverRelays,
  residenceClock: neverRelays,
  twoStep: any(timeless, neverTransmits),
  turnaroundIn: noPdelay,
  rateRatio: any(unaware, neverReceives),
  rateJumpThreshold: unaware,
  rateAccumulation: noNrr,
  driftForms: any(noNrr, ({ protocol }) => !protocol.driftTracking && 'driftTracking is false'),
  sendDriftTrackingTlv: any(timeless, neverTransmits, (node) => !speaksGptp(node) && 'only the gptp profile has it'),
  pdelayRate: noPdelay,
  linkDelayFilter: noDelay,
  linkDelayOutlier: noDelay,
  packetSelection: neverFollows,
  meanLinkDelayThresh: noPdelay,
  allowedLostResponses: noPdelay,
  servo: (node, network) => (node.servoOscillator ? timeless : neverFollows)(node, network),
  endpointFilter: neverFollows,
  clockTarget: neverFollows,
  syncReceiptTimeout: neverFollows,
  syncThreshold: neverFollows,
  standbyOffsetThreshold: any(timeless, (_, { hotStandby }) => !hotStandby && 'hotStandby is not set'),
  announceInterval: noAnnounce,
  announceReceiptTimeout: noAnnounce,
  priority1: noElection,
  priority2: noElection,
  clockClass: noElection,
  firstSequenceId: timeless,
  // To turn drift tracking off where it is not used says nothing false, so only the grandmaster's is pointless.
  driftTracking: neverFollows,
};
