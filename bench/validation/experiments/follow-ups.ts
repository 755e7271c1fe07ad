import type { Sample } from '../../../src/device/contract.ts';
import { momentsOf, record } from '../samples.ts';

const HOPS = 7;
/** The presets renew their rate ratio once in this many Syncs of 10 ms. */
const WINDOW = 10;
const STAY_MS = { forward: 0.3, hold: 10 };

/** Of one timestamp: a tick of 8 ns, and an error uniform over 12 ns. */
const VARIANCE_NS2 = 8 ** 2 / 12 + 12 ** 2 / 12;

/**
 * Each link adds two timestamp errors. A relay whose stay is r windows long adds r times the difference of the errors at
 * the ends of its last window. `phases` gives, for each relay on the way, the Sync in WINDOW at which its window ends.
 * The chain is linear, so the variance follows from its response to one error, at each link and place in the window.
 */
function noiseFloorNs(phases: readonly number[], stayMs: number): number {
  const r = stayMs / (WINDOW * 10);
  let squares = 0;
  for (let link = 0; link <= phases.length; link++) {
    for (let place = 0; place < WINDOW; place++) {
      let errors = Array.from({ length: WINDOW * (HOPS + 3) * 2 }, (_, k) => Number(k === WINDOW + place));
      for (const phase of phases.slice(link)) {
        errors = errors.map((error, k, all) => {
          const end = k - ((k + WINDOW - phase) % WINDOW);
          return error + r * ((all[end] ?? 0) - (all[end - WINDOW] ?? 0));
        });
      }
      squares += errors.reduce((sum, error) => sum + error * error, 0);
    }
  }
  return Math.sqrt((2 * VARIANCE_NS2 * squares) / WINDOW);
}

/** A node's windows count from its first Sync, and its rate ratio changes where one ends. */
const phaseOf = (samples: readonly Sample[]): number =>
  (samples.find(({ rateRatioPpm }) => rateRatioPpm !== samples[0]?.rateRatioPpm)?.sequenceId ?? Number.NaN) % WINDOW;

/** Each hop of a Garner 2006 preset. */
export async function followUps(forwarding: 'forward' | 'hold') {
  const samples = await record({ extends: `garner2006-${forwarding}`, duration: '70s' });
  const phases = Array.from({ length: HOPS }, (_, index) => phaseOf(samples(index + 1, 10)));
  return Array.from({ length: HOPS }, (_, index) => {
    const settled = samples(index + 1, 10);
    const { sd, mean } = momentsOf(settled, 'teNs');
    const outstanding = momentsOf(settled, 'outstandingSyncs').max;
    return {
      hop: index + 1,
      outstanding,
      meanNs: mean,
      sdNs: sd,
      floorNs: noiseFloorNs(phases.slice(0, index), STAY_MS[forwarding]),
    };
  });
}
