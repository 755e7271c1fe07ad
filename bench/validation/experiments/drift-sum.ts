import { DrawnDuration } from '../../../src/device/hardware/waits.ts';
import { meanOf } from '../../../src/physics/distribution.ts';
import { createOscillator } from '../../../src/physics/oscillator.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import type { Scenario } from '../../../src/scenario/load/load.ts';
import type { NodeConfig } from '../../../src/scenario/model.ts';
import { Moments } from '../../../src/stats/moments.ts';

/** Case 6 is unstable, which a first-order sum cannot show. */
export const isStable = ({ number }: { number: number }): boolean => number < 6;

/** A 2 ns tick alone, over the tick and ±8 ns together. */
const NOISE_LEFT = Math.sqrt(2 ** 2 / 12 / (2 ** 2 / 12 + 8 ** 2));

/** The ns of TE at `hop` for each ns⁻¹ of a node's drift: every stay, times the age of the rate that scales it. */
function weightsNs2(node: NodeConfig, seed: number, hop: number): Float64Array {
  const [stayNs, turnaroundNs] = [meanOf(node.residenceNs), meanOf(node.turnaroundNs)];
  const pdelayNs = meanOf(node.pdelayIntervalNs);
  const weights = new Float64Array(hop + 1);
  const add = (id: number, weight: number) => weights.set([(weights[id] ?? 0) + weight], id);
  // The link delays' errors cancel, but for the last node's.
  add(hop, (turnaroundNs * (pdelayNs - turnaroundNs)) / 4);
  for (let id = 1; id < hop; id++) {
    if (node.protocol.rateRatio.method === 'successive-syncs') {
      // Half a window of 7 intervals, and 3 more for the median of 7.
      add(id, stayNs * (6.5 * meanOf(node.syncIntervalNs) + stayNs / 2));
      continue;
    }
    // Syncs and Pdelay keep in step, so each NRR has a fixed age when it is used. It then ages down the chain.
    const requestNs = new DrawnDuration(node.pdelayIntervalNs, { seed, node: id, port: 0 }, 'delay interval').phaseNs(
      0,
    );
    const waitNs = (id - 1) * (stayNs + 500) - 500 - requestNs - turnaroundNs;
    const ageNs = pdelayNs / 2 + waitNs - Math.floor(waitNs / pdelayNs) * pdelayNs;
    const weight = (hop - id) * stayNs * (ageNs + ((hop - id) * stayNs) / 2);
    add(id, weight);
    add(id - 1, -weight);
  }
  return weights;
}

/**
 * The deviation of a Garner 2020 case with no timestamp error, to first order and with no protocol code. It is the
 * weighted sum of the drifts that `seeds` seeds draw, and the noise of the case as stated, scaled down to the tick's.
 */
export function firstOrderSdNs(scenario: Scenario, seeds: number, hop: number, statedSdNs: number): number {
  const { nodes, settleNs, durationNs = 0 } = compile(scenario);
  const relay = nodes[1] as NodeConfig;
  const stayNs = meanOf(relay.residenceNs);
  const drift = new Moments();
  for (let seed = scenario.seed; seed < scenario.seed + seeds; seed++) {
    const terms = [...weightsNs2(relay, seed, hop)].map((weight, id) => {
      const oscillator = createOscillator(nodes[id]?.oscillator ?? [], seed, id);
      return (timeNs: number) => weight * oscillator.driftPpmPerS(timeNs + id * stayNs) * 1e-15;
    });
    for (let timeNs = settleNs + 2.5e9; timeNs < durationNs; timeNs += 5e9) {
      drift.add(terms.reduce((sum, term) => sum + term(timeNs), 0));
    }
  }
  return Math.hypot(drift.sd, NOISE_LEFT * statedSdNs);
}
