// When a key does nothing on a node that a daemon runs, and when a daemon's settings do not suit the node.
import { Ptp4lSettings } from '../daemon/ptp4l-settings.ts';
import type { Network, NodeConfig, StackConfig } from '../model.ts';
import type { NodeSettings } from '../schema/node.ts';

type Key = keyof NodeSettings;

/** They describe the hardware, the links and the judging, so the rules for any node hold. */
const OF_ANY_NODE: readonly Key[] = [
  'queue',
  'linkDelay',
  'linkAsymmetry',
  'timestampGranularity',
  'granularityModel',
  'timestampError',
  'oscillator',
  'syncThreshold',
];

/** A ptp4l with no configuration gets these. For another daemon they also tell ptpemu what it will send. */
export const PROTOCOL_KEYS: readonly Key[] = [
  'profile',
  'domainNumber',
  'delayMechanism',
  'relay',
  'twoStep',
  'syncInterval',
  'pdelayInterval',
  'syncReceiptTimeout',
  'announceInterval',
  'announceReceiptTimeout',
  'priority1',
  'priority2',
  'clockClass',
];

/** The reason, false where the key has an effect, or undefined where the rule for any node decides. */
export function whyNotOnStack(key: Key, node: NodeConfig, hasConfig: boolean): string | false | undefined {
  const { type, family, config = '', args } = node.stack as StackConfig;
  if (OF_ANY_NODE.includes(key)) return undefined;
  // Every daemon's clock starts from it.
  if (key === 'timeOffset') return false;
  if (!PROTOCOL_KEYS.includes(key) || (family !== 'ptp4l' && (key === 'twoStep' || key === 'relay')))
    return `it is a setting of ptpemu's own protocol, and ${type} runs in its place`;
  if (family !== 'ptp4l' || !hasConfig) return false;
  // With `Auto`, the key says which mechanism the neighbours use.
  if (key === 'delayMechanism' && new Ptp4lSettings(config, args).word('delay_mechanism') === 'auto') return false;
  return `${type} takes this from its configuration. Change that, or use stack.options`;
}

const CALIBRATIONS = ['ingressLatency', 'egressLatency'];

function ptp4lWarnings({ ports, stack }: NodeConfig, { roles }: Network): string[] {
  if (stack?.family !== 'ptp4l') return [];
  const settings = new Ptp4lSettings(stack.config ?? '', stack.args);
  const calibrations = CALIBRATIONS.filter((name) => ports.some((_, port) => settings.number(name, 0, port) !== 0));
  const upstream = ports.findIndex(({ role }) => role === 'receiver');
  const cannotFollow =
    roles === 'configured' &&
    upstream >= 0 &&
    settings.word('BMCA') !== 'noop' &&
    settings.number('masterOnly', 0, upstream) !== 0;
  return [
    calibrations.length > 0 &&
      `the emulated interfaces have no latency for ptp4l's ${calibrations.join(' and ')} to make up for. Each acts as an error, ` +
        'which cancels if the neighbour has it too, so the results do not test the calibration. Set it to 0 in stack.options',
    cannotFollow &&
      "a ptp4l has masterOnly on the port that faces the grandmaster. Put that port's section first, without it",
  ].filter((text) => text !== false);
}

export const stackWarnings = (network: Network): string[] => [
  ...new Set(network.nodes.flatMap((node) => ptp4lWarnings(node, network))),
];
