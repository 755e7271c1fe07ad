// `--batch`: how much model time a node may do in one turn, which is all the work that it does at one wake-up.
// Long turns lie on a grid of model time that all nodes share, and each does its work as it begins. One wave of
// datagrams then crosses the network for each turn.
import { nsOf } from '../../scenario/units.ts';
import { badFlag } from '../../support/refusal.ts';
import type { ModelClock } from './model-clock.ts';

/** A short turn does what is due within this time, and sends each message in a datagram of its own. */
export const SHORT_BATCH_NS = 25e6;
/** Two long turns must fit inside the fault horizon, as Pdelay runs a turn ahead of the rest. */
export const LONGEST_BATCH_NS = 500e6;

/** In ns. `auto` takes short turns while the host has CPU to spare, and otherwise the longest. */
export type Batch = number | 'auto';

/**
 * The model time that a long turn covers, or 0 for short turns. However slow the run, a turn must end well before the
 * fault horizon, which is a span of wall time.
 */
export const gridNsOf = (batchNs: number, { nsPerMs }: ModelClock): number =>
  batchNs > SHORT_BATCH_NS ? Math.min(batchNs, (LONGEST_BATCH_NS / 1e6) * nsPerMs) : 0;

export function parseBatch(given: string): Batch {
  if (given === 'auto') return given;
  const batchNs = nsOf(String(given));
  if (batchNs >= SHORT_BATCH_NS && batchNs <= LONGEST_BATCH_NS) return batchNs;
  throw badFlag('--batch', 'auto, or a time from 25ms to 500ms', given);
}
