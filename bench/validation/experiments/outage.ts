import type { Sample } from '../../../src/device/contract.ts';
import { NOISELESS, record } from '../samples.ts';

export const SEPARATE = { type: 'constant', offset: '-40ppm' };

/** The link is cut from 10 s to 15 s, and from 12 s the grandmaster runs 1 ppm fast, unseen. */
const OUTAGE = [
  { at: '10s', for: '5s', type: 'cut', link: [0, 1] },
  { at: '12s', type: 'frequency-step', node: 0, step: '1ppm' },
];

/** The samples of a node with this ClockTarget, from 8 s, when it has long been coupled, to 24 s. */
export async function clockTargetIn(clockTarget: object, faults: object[] = OUTAGE): Promise<Sample[]> {
  const samples = await record({
    ...{ extends: 'coelho-pi', hops: 1, duration: '24s', syncInterval: '125ms', ...NOISELESS, clockTarget, faults },
    delayMechanism: 'none',
    oscillator: { type: 'constant', offset: '30ppm' },
    nodes: { 0: { oscillator: 'ideal' } },
  });
  return samples(1, 8);
}

/** How far the ClockTarget's error moves from the last sample before a change of its state to the first after it. */
export function changesOfCoupling(samples: readonly Sample[]): { timeS: number; coupled: boolean; jumpNs: number }[] {
  return samples.slice(1).flatMap((sample, i) => {
    const before = samples[i] as Sample;
    const jumpNs = sample.targetErrorNs - before.targetErrorNs;
    const change = { timeS: sample.timeNs / 1e9, coupled: sample.targetInSync, jumpNs };
    return sample.targetInSync === before.targetInSync ? [] : [change];
  });
}
