// Refuses a servo bandwidth or gains that cannot be reached, or would be unstable, at the node's Sync interval.
import { meanOf } from '../../../physics/distribution.ts';
import { sampledGains } from '../../../ptp/methods/servo/sampled-gains.ts';
import { refuse } from '../../../support/refusal.ts';
import type { Network, NodeConfig } from '../../model.ts';
import { keepsTime } from '../../roles.ts';
import { formatDuration } from '../../units.ts';

/** A bridge or transparent clock runs at the rate of the Syncs that reach it, not at its own `syncInterval`. */
function receivedIntervalNs(node: NodeConfig, { nodes }: Network): number {
  let source = node;
  do {
    const port = source.ports.find(({ role }) => role === 'receiver');
    if (port?.kind !== 'link') break;
    source = nodes[port.peerNode] as NodeConfig;
  } while (source.protocol.relay !== 'boundary');
  return meanOf(source.syncIntervalNs);
}

/** A loop that acts once a Sync has no bandwidth beyond half their rate. By Jury's test it is stable when 2·Kp·T + Ki·T² < 4. */
export function unreachableLoop(node: NodeConfig, network: Network): readonly [key: string, reason: string] | false {
  const { gains } = node.protocol.servo;
  if (!gains || !keepsTime(node)) return false;
  const intervalNs = receivedIntervalNs(node, network);
  const [intervalS, interval] = [intervalNs / 1e9, formatDuration(Math.round(intervalNs))];
  if ('bandwidthHz' in gains) {
    return (
      gains.bandwidthHz * intervalS >= 0.5 && [
        'servo.gains',
        `a Sync interval of ${interval} cannot give this loop: expected a bandwidth under half the Sync rate, ` +
          `${Number((0.5 / intervalS).toPrecision(4))}Hz, but got ${gains.bandwidthHz}Hz. Lower it, or shorten syncInterval`,
      ]
    );
  }
  const margin = 2 * gains.kpKo * intervalS + gains.kiKo * intervalS ** 2;
  return (
    margin >= 4 && [
      'servo.gains',
      `unstable at a Sync interval T of ${interval}: expected 2·kpKo·T + kiKo·T² ` +
        `under 4, but got ${margin.toPrecision(3)}. Lower the gains, or set servo.gains to auto`,
    ]
  );
}

/**
 * Refuses a bandwidth that a feed-forward servo cannot have: the grandmaster's phase reaches its clock by the rate
 * ratio too, and no gains undo that. This is checked when a run starts, and not on loading, so that the results of a
 * run that was made with such a scenario still open.
 */
export function checkFeedForward(network: Network): void {
  for (const node of network.nodes) {
    const { servo, rateRatio } = node.protocol;
    if (servo.type !== 'feed-forward' || rateRatio.method === 'none' || !keepsTime(node)) continue;
    if (!servo.gains || 'kpKo' in servo.gains) continue;
    const { kpKo, kiKo } = sampledGains(servo.gains, receivedIntervalNs(node, network) / 1e9);
    refuse(
      'servo.gains',
      'feed-forward cannot be given a bandwidth and peaking, as it also follows the grandmaster by the rate ratio, ' +
        'which widens the loop and makes it peak far more. Set servo.type to pi, or give the loop that trims it ' +
        `as { kpKo: ${kpKo.toPrecision(4)}, kiKo: ${kiKo.toPrecision(4)} }`,
    );
  }
}
