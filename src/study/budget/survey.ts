// Measures TE at every node of the unchanged network. Limits are judged on this, and it picks the node to break down.

import { worstOf } from '../../results/extremes.ts';
import type { Evidence } from '../../results/limits/verdict.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { RunError } from '../../support/errors.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import { type Draws, peakNsOf } from '../../verdict/sampled.ts';
import { PointPool } from '../replications/pool.ts';
import { evidenceOfStudy } from '../replications/verdict.ts';
import { drawnOnce } from './drawn-once.ts';
import type { Sampler } from './sampler.ts';
import type { BudgetSetup } from './setup.ts';

/** A node's TE, at the hop that the roles gave it. */
export interface NodeTe {
  readonly domain?: number;
  readonly hop: number;
  readonly node: number;
  readonly samples: number;
  readonly maxAbsNs: number;
  readonly peakNs: number;
  readonly draws: Draws;
}

export interface Survey {
  /** By the budget's method. */
  readonly nodes: readonly NodeTe[];
  /** By simulation, which alone shows holdover, clock errors and nodes that get no time. */
  readonly simulatedNodes: readonly NodeTe[];
  readonly evidence: Evidence;
}

export const highestPeak = (nodes: readonly NodeTe[]): NodeTe | undefined =>
  nodes.toSorted((a, b) => a.peakNs - b.peakNs).at(-1);

export async function survey(scenario: Scenario, setup: BudgetSetup, sampler: Sampler): Promise<Survey> {
  const { network, method, runs, replications } = setup;
  const [findings, chain] = await Promise.all([
    sampler.findings(network, replications),
    method === 'montecarlo' ? sampler.everyHop(network, runs) : undefined,
  ]);
  const pool = new PointPool(scenario, replications, network);
  for (const [i, each] of findings.entries()) pool.add(network.seed + i, each);
  const study = pool.result();
  const simulatedNodes = study.hops.map((entry): NodeTe => {
    const { domain, hop, node, samples, meanNs, sdNs } = entry;
    const maxAbsNs = worstOf({ hops: [entry] }, 'te').maxAbsNs ?? 0;
    const draws = {
      count: drawnOnce(network) ? replications : samples,
      mean: meanNs ?? 0,
      sd: sdNs ?? 0,
      maxAbs: maxAbsNs,
    };
    return { ...(domain !== undefined && { domain }), hop, node, samples, maxAbsNs, peakNs: peakNsOf(draws), draws };
  });
  const nodes = chain?.map((te, i) => ({
    hop: i + 1,
    node: i + 1,
    samples: te.count,
    maxAbsNs: te.maxAbs,
    peakNs: peakNsOf(te),
    draws: { count: te.count, mean: te.mean, sd: te.sd || 0, maxAbs: te.maxAbs },
  }));
  // Samples from before the settling time leave an entry with none, at a hop that an election has since changed.
  return {
    nodes: nodes ?? simulatedNodes.filter(({ samples }) => samples > 0),
    simulatedNodes,
    evidence: evidenceOfStudy(study, { replications }, network),
  };
}

/** The worst node at a hop of the first domain, by default the furthest hop, and the worst that is half as far along. */
export function chooseNodes({ nodes }: Survey, { network }: BudgetSetup, wantedHop: number | undefined) {
  const first = network.domains[0]?.number;
  const measured = nodes.filter(({ domain = first, hop, samples }) => domain === first && hop > 0 && samples > 1);
  // While an election goes on, a node may spend a few Syncs at another hop.
  const settled = measured.filter(
    ({ node, samples }) => !measured.some((other) => other.node === node && other.samples > samples),
  );
  const furthest = Math.max(0, ...settled.map(({ hop }) => hop));
  if (furthest === 0) throw new RunError('no node got Syncs after the settling time. `ptpemu simulate` says why');
  const hop = wantedHop ?? furthest;
  const at = (wanted: number) => highestPeak(settled.filter((place) => place.hop === wanted));
  return {
    place: at(hop) ?? refuse('--at-hop', mismatch(`the hop of a node that gets the time, up to ${furthest}`, hop)),
    halfway: hop > 1 ? at(Math.ceil(hop / 2)) : undefined,
  };
}
