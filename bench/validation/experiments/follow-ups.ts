import { momentsOf, record } from '../samples.ts';

const HOPS = 7;
/** The presets renew their rate ratio once in this many Syncs of 10 ms. */
const WINDOW = 10;
const STAY_MS = { forward: 0.3, hold: 10 };

/** Of one timestamp: a tick of 8 ns, and an error uniform over 12 ns. */
const VARIANCE_NS2 = 8 ** 2 / 12 + 12 ** 2 / 12;

/**
 * Each link adds two timestamp errors. A relay whose stay is r windows long adds r times the difference of the errors
 * at its window's ends. The windows are in step, so m relays pass such an error on by G = (1 + r - r/z)^m. The Syncs in
 * between get G - 1 on top of their own error, which for one Sync in WINDOW is the same error.
 */
function noiseFloorNs(hop: number, stayMs: number): number {
  const r = stayMs / (WINDOW * 10);
  let gain = [1];
  let variance = 0;
  for (let relays = 0; relays < hop; relays++) {
    const added = gain.map((g, i) => (i === 0 ? g - 1 : g));
    variance += 1 + added.reduce((sum, g) => sum + g * g, 0) + (2 * (added[0] ?? 0)) / WINDOW;
    gain = [...gain, 0].map((g, i, all) => (1 + r) * g - r * (all[i - 1] ?? 0));
  }
  return Math.sqrt(2 * VARIANCE_NS2 * variance);
}

/** Each hop of a Garner 2006 preset. */
export async function followUps(forwarding: 'forward' | 'hold') {
  const samples = await record({ extends: `garner2006-${forwarding}`, duration: '70s' });
  return Array.from({ length: HOPS }, (_, index) => {
    const settled = samples(index + 1, 10);
    const { sd, mean } = momentsOf(settled, 'teNs');
    const outstanding = momentsOf(settled, 'outstandingSyncs').max;
    return {
      hop: index + 1,
      outstanding,
      meanNs: mean,
      sdNs: sd,
      floorNs: noiseFloorNs(index + 1, STAY_MS[forwarding]),
    };
  });
}
