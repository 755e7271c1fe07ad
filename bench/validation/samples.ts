import type { Sample } from '../../src/device/contract.ts';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { Moments } from '../../src/stats/moments.ts';

export const NOISELESS = { timestampError: '0ns', timestampGranularity: '0ns' };

/** Simulates a scenario document, and gives the samples of a node within a span of time. */
export async function record(document: object): Promise<(node: number, fromS?: number, toS?: number) => Sample[]> {
  const samples: Sample[] = [];
  await simulate(loadScenario(document), { onSample: (sample) => samples.push(sample) });
  return (node, fromS = 0, toS = Infinity) =>
    samples.filter((sample) => sample.node === node && sample.timeNs >= fromS * 1e9 && sample.timeNs < toS * 1e9);
}

export function momentsOf(samples: readonly Sample[], key: 'teNs' | 'clockErrorNs' | 'outstandingSyncs'): Moments {
  const moments = new Moments();
  for (const sample of samples) moments.add(sample[key]);
  if (moments.count === 0) throw new Error(`no sample has a ${key}`);
  return moments;
}
