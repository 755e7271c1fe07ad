// The scenario keys for other traffic that PTP messages must queue behind.
import * as z from 'zod';
import type { QueueSpec } from '../../physics/queue.ts';
import { LIMITS } from '../limits.ts';
import { amountOf, BIT_RATE, LOAD, TIME } from '../units.ts';
import { distribution, toDistribution } from './distribution.ts';
import { expecting, integer, list, mapping, quantity, variants, word } from './fields.ts';

/** A queue that is always busy grows without end. */
export const load = quantity(LOAD, 0, 0.95);

const wait = distribution(TIME, 0, 1e9);

/** A key for both directions, or for each: `downstream` leads away from the grandmaster. */
const byDirection = <Value extends z.ZodType>(value: Value, example: string) =>
  z.union(
    [
      value,
      mapping({ downstream: value.describe('Away from the grandmaster.'), upstream: value.describe('Toward it.') }),
    ],
    expecting(`a value such as ${example}, or { downstream, upstream }`),
  );

export const queue = variants('type', [
  mapping({
    type: word('traffic'),
    rate: quantity(BIT_RATE, 1e6, 1e12).prefault('1Gbit/s').describe("The link's bit rate."),
    load: byDirection(load, '60%').describe('The share of the rate that other traffic takes.'),
    frameSizes: list(integer(64, 16_000), 1, LIMITS.choices)
      .prefault([1518])
      .describe("The sizes of the other traffic's frames in bytes, each as likely."),
    priority: word('high', 'same', 'low').prefault('same').describe('Of PTP against the other traffic.'),
  }).describe('Other traffic, whose frames come at random.'),
  mapping({
    type: word('distribution'),
    downstream: wait.prefault('0ns').describe('The wait of a message that leads away from the grandmaster.'),
    upstream: wait.prefault('0ns').describe('The wait of a message that leads toward it.'),
  }).describe('A wait that is drawn from a distribution.'),
]);

export function toQueueSpec(document: z.output<typeof queue>, direction: 'downstream' | 'upstream'): QueueSpec {
  if (document.type === 'distribution') return { delayNs: toDistribution(TIME, document[direction]) };
  const { rate, load, frameSizes, priority } = document;
  return {
    rateBitsPerS: amountOf(BIT_RATE, rate),
    load: amountOf(LOAD, typeof load === 'string' ? load : load[direction]),
    frameBytes: frameSizes,
    priority,
  };
}
