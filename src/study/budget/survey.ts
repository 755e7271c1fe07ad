// The network as it is, at every node. It shows where to break the error down, and it is what a limit judges.
import type { Moments } from '../../analysis/moments.ts';
import { RunError } from '../../errors.ts';
import { mismatch, refuse } from '../../refusal.ts';
import { type Evidence, worstOf } from '../../results/verdict.ts';
import type { Scenario } from '../../scenario/load.ts';
import { PointPool } from '../point-pool.ts';
import { evidenceOfStudy } from '../summary.ts';
import type { Sampler } from './sampler.ts';
import type { Setup } from './setup.ts';
import { PEAK_DEVIATIONS } from './summary.ts';

/** A node's TE, at the hop that the roles gave it. */
export interface Place {
  readonly domain?: number;
  readonly hop: number;
  readonly node: number;
  readonly samples: number;
  readonly maxAbsNs: number;
  readonly peakNs: number;
}

export interface Survey {
  /** By the budget's method. */
  readonly places: readonly Place[];
  /** By simulation, which alone shows holdover, clock errors and nodes that get no time. */
  readonly simulatedPlaces: readonly Place[];
  readonly evidence: Evidence;
}

export const peakNsOf = ({ mean, sd, maxAbs }: Pick<Moments, 'mean' | 'sd' | 'maxAbs'>): number =>
  Math.max(maxAbs, Math.abs(mean) + PEAK_DEVIATIONS * sd);

export const worstPlace = (places: readonly Place[]): Place | undefined =>
  places.toSorted((a, b) => a.peakNs - b.peakNs).at(-1);

export async function survey(scenario: Scenario, setup: Setup, sampler: Sampler): Promise<Survey> {
  const { network, method, runs, replications } = setup;
  const [findings, chain] = await Promise.all([
    sampler.findings(network, replications),
    method === 'montecarlo' ? sampler.everyHop(network, runs) : undefined,
  ]);
  const pool = new PointPool(scenario, replications);
  for (const [i, each] of findings.entries()) pool.add(network.seed + i, each);
  const study = pool.result();
  const simulatedPlaces = study.hops.map((entry): Place => {
    const { domain, hop, node, samples, meanNs, sdNs } = entry;
    const maxAbsNs = worstOf([entry], 'te').maxAbsNs ?? 0;
    const peakNs = peakNsOf({ mean: meanNs ?? 0, sd: sdNs ?? 0, maxAbs: maxAbsNs });
    return { ...(domain !== undefined && { domain }), hop, node, samples, maxAbsNs, peakNs };
  });
  const places = chain?.map((te, i) => ({
    hop: i + 1,
    node: i + 1,
    samples: te.count,
    maxAbsNs: te.maxAbs,
    peakNs: peakNsOf(te),
  }));
  return { places: places ?? simulatedPlaces, simulatedPlaces, evidence: evidenceOfStudy(study) };
}

/** The worst node at a hop of the first domain, by default the furthest hop, and the worst that is half as far along. */
export function choosePlaces({ places }: Survey, { network }: Setup, wantedHop: number | undefined) {
  const first = network.domains[0]?.number;
  const measured = places.filter(({ domain = first, hop, samples }) => domain === first && hop > 0 && samples > 1);
  // While an election goes on, a node may spend a few Syncs at another hop.
  const settled = measured.filter(
    ({ node, samples }) => !measured.some((other) => other.node === node && other.samples > samples),
  );
  const furthest = Math.max(0, ...settled.map(({ hop }) => hop));
  if (furthest === 0) throw new RunError('no node got Syncs after the settling time. `ptpemu simulate` says why');
  const hop = wantedHop ?? furthest;
  const at = (wanted: number) => worstPlace(settled.filter((place) => place.hop === wanted));
  return {
    place: at(hop) ?? refuse('--at-hop', mismatch(`the hop of a node that gets the time, up to ${furthest}`, hop)),
    halfway: hop > 1 ? at(Math.ceil(hop / 2)) : undefined,
  };
}
