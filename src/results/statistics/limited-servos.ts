import type { ClockReading, Sample } from '../../device/contract.ts';
import { counted, formatS, type NamedNodes, nodeList } from '../../support/text.ts';
import { type LimitedServo, seconds } from '../summary.ts';

/** The servos that sat at `servo.maxFrequency` after the settling time. */
export class LimitedServos {
  private readonly byNode = new Map<number, LimitedServo>();

  constructor(private readonly settledNs: number) {}

  sample({ node, timeNs, atFrequencyLimit }: Sample | ClockReading): void {
    if (!atFrequencyLimit || timeNs < this.settledNs) return;
    const atS = seconds(timeNs);
    const { syncs = 0, fromS = atS, toS = atS } = this.byNode.get(node) ?? {};
    this.byNode.set(node, { node, syncs: syncs + 1, fromS: Math.min(fromS, atS), toS: Math.max(toS, atS) });
  }

  /** Undefined when there are none. */
  summary(): LimitedServo[] | undefined {
    return this.byNode.size > 0 ? [...this.byNode.values()].sort((a, b) => a.node - b.node) : undefined;
  }
}

export function limitedServoNotes(servos: readonly LimitedServo[] | undefined, nodes: NamedNodes): string[] {
  if (!servos?.[0]) return [];
  const all = (key: 'node' | 'syncs' | 'fromS' | 'toS') => servos.map((servo) => servo[key]);
  const seed = servos[0].seed === undefined ? '' : `, with seed ${servos[0].seed}`;
  return [
    `The servo sat at its limit, servo.maxFrequency, at ${nodeList(all('node'), nodes)}, for ` +
      `${servos.length > 1 ? 'up to ' : ''}${counted(Math.max(...all('syncs')), 'Sync')} ` +
      `between ${formatS(Math.min(...all('fromS')))} and ${formatS(Math.max(...all('toS')))}${seed}.`,
  ];
}
