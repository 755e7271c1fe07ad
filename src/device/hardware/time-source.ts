// The true time of a grandmaster, which only the probe and the emulated hardware may know.
import { advance, elapsedNs, type Instant, instant, plus } from '../../ptp/instant.ts';
import type { SourceReading } from '../../ptp/platform.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import type { ServedTime } from '../contract.ts';
import type { ServedClock } from './source-clock.ts';
import { ORIGIN_S, type TrueClock } from './true-clock.ts';
import type { World } from './world.ts';

/** The time that a node serves from its own time source. Only for a node that has one apart from its local oscillator. */
export const ownSourceOf = ({ id, timeSource }: NodeConfig, epoch: Instant): ServedTime => ({
  node: id,
  local: instant(ORIGIN_S, 0),
  served: plus(epoch, timeSource?.offsetNs ?? 0),
  rateOffset: 0,
});

/**
 * The time that a configured grandmaster serves. This is needed behind an outside relay, which carries no link stamp.
 */
export function configuredSourceOf(world: World, epoch: Instant, timeNs: number): ServedTime {
  const { grandmaster, nodes, startNs } = world.network;
  const config = nodes[grandmaster] as NodeConfig;
  if (config.timeSource) return ownSourceOf(config, epoch);
  const power = world.power(grandmaster);
  const boots = power.switchesBy(timeNs) >> 1;
  const bootNs = boots === 0 ? startNs : power.switchNs(2 * boots - 1);
  const served = plus(plus(epoch, bootNs), config.timeOffsetNs);
  return { node: grandmaster, local: world.servedClock(grandmaster).read(bootNs, 0), served, rateOffset: 0 };
}

const MODEL_ZERO = instant(0, 0);

/** How far a clock's reading at this model time is ahead of the run's own time. */
export const aheadOfRunNs = (epoch: Instant, timeNs: number, reading: Instant): number =>
  elapsedNs(advance(epoch, MODEL_ZERO, instant(0, timeNs), 0), reading);

export function trueTime(world: World, source: ServedTime, timeNs: number): Instant {
  const local = world.servedClock(source.node, source.withoutSource).read(timeNs, 0);
  return advance(source.served, source.local, local, elapsedNs(source.local, local) * source.rateOffset);
}

/**
 * With hot standby, how far a standby's own time source is ahead of the primary grandmaster. Undefined if the standby
 * has none, and so follows the primary, or if the primary is stopped or has its time from outside.
 */
export function standbyAheadNs(world: World, epoch: Instant, timeNs: number): number | undefined {
  const { nodes, domains } = world.network;
  const [primary, standby] = domains.map(({ grandmaster }) => nodes[grandmaster]) as [NodeConfig, NodeConfig];
  const isServing = world.power(primary.id).isOn(timeNs) && !primary.instances[0]?.roles.includes('receiver');
  if (!standby.timeSource || !isServing) return undefined;
  const primaryTime = trueTime(world, configuredSourceOf(world, epoch, timeNs), timeNs);
  return elapsedNs(primaryTime, trueTime(world, ownSourceOf(standby, epoch), timeNs));
}

/** The ratio of the frequency of their clock, steered by `rateOffset`, to that of ours, minus 1, and its drift. */
export function trueRate(
  theirs: ServedClock,
  rateOffset: number,
  ours: TrueClock,
  timeNs: number,
): Omit<SourceReading, 'time'> {
  const [theirRate, ourRate] = [1 + theirs.frequencyPpm(timeNs) / 1e6, 1 + ours.frequencyPpm(timeNs) / 1e6];
  const ratio = ((1 + rateOffset) * theirRate) / ourRate;
  const driftPpmPerS = ratio * (theirs.driftPpmPerS(timeNs) / theirRate - ours.driftPpmPerS(timeNs) / ourRate);
  return { rateOffset: ratio - 1, driftPerS: driftPpmPerS / 1e6 };
}
