// Computes an error budget, by running a network again with one source of error after another removed.
import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import { Plugins } from '../../plugins/registry.ts';
import { versionsOf } from '../../results/files/version.ts';
import { knownNs, seconds } from '../../results/summary.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import type { Moments } from '../../stats/moments.ts';
import { messageOf, RunError } from '../../support/errors.ts';
import { peakNsOf } from '../../verdict/sampled.ts';
import type { WorkOptions } from '../threads.ts';
import { REMOVALS, remediesFor } from './changes.ts';
import { momentsOf, type NodeErrors, Sampler } from './sampler.ts';
import { type BudgetSetup, type Choices, setUp, whyNotMonteCarlo } from './setup.ts';
import type { BudgetSummary } from './summary.ts';
import { chooseNodes, survey } from './survey.ts';
import { surveyedLimit, withResult } from './verdict.ts';

interface BudgetOptions extends Choices, WorkOptions {
  /** The part of the limit that is reserved for constant errors which the scenario does not model. */
  readonly cteMarginNs?: number;
  readonly onProgress?: (fraction: number) => void;
}

const rounded = (ns: number): number => knownNs(ns) ?? 0;
const signedRoot = (variance: number): number => Math.sign(variance) * Math.sqrt(Math.abs(variance));
/** A part's share of the whole. Below a picosecond there is only rounding error to divide up. */
const fractionOf = (part: number, whole: number): number => (whole > 1e-6 ? Number((part / whole).toFixed(4)) + 0 : 0);

/** The network with its sources taken away one after another. A source's error is what its removal changes. */
function removalSteps(network: Network) {
  let before = network;
  return REMOVALS.flatMap(([name, remove]) => {
    const step = { name, before, after: remove(before) };
    before = step.after;
    const alwaysListed = name !== 'queueing' && name !== 'linkDelayEstimation';
    return alwaysListed || !isDeepStrictEqual(step.before, step.after) ? [step] : [];
  });
}

function servoOf(te: Moments, clock: Moments): BudgetSummary['servo'] {
  if (clock.count < 2) return null;
  const variance = clock.sd ** 2 - te.sd ** 2;
  return {
    clockErrorSdNs: rounded(clock.sd),
    clockErrorMaxAbsNs: rounded(clock.maxAbs),
    teSdNs: rounded(te.sd),
    sdNs: rounded(signedRoot(variance)),
    share: fractionOf(variance, clock.sd ** 2),
  };
}

/**
 * With drift tracking, the oscillators' error comes from the rare Syncs that meet a corner of a temperature cycle. In
 * `iec60802` its kurtosis is 140, so that its deviation needs this many times the runs to be good to 3%.
 */
const OSCILLATOR_RUNS = 8;

/** Starts every variant, each only once, and waits for them all. */
async function measure(
  { network, method, runs }: BudgetSetup,
  variants: readonly Network[],
  oscillatorsAlone: Network | undefined,
  nodes: readonly number[],
  sampler: Sampler,
) {
  const simulation = sampler.simulate(network, method === 'simulation' ? runs : 1, nodes);
  const teOf = async (variant: Network) => {
    if (method === 'montecarlo') return sampler.monteCarlo(variant, runs, nodes);
    return (await (variant === network ? simulation : sampler.simulate(variant, runs, nodes))).teNs;
  };
  const indexOf = (variant: Network) => variants.findIndex((other) => isDeepStrictEqual(other, variant));
  const started = variants.map((variant, i) => (indexOf(variant) === i ? teOf(variant) : []));
  const longer =
    oscillatorsAlone && method === 'montecarlo'
      ? sampler.monteCarlo(oscillatorsAlone, OSCILLATOR_RUNS * runs, nodes)
      : [];
  const [simulated, [oscillators], results] = await Promise.all([simulation, longer, Promise.all(started)]);
  return {
    simulated,
    oscillators,
    teOf: (variant: Network, node = 0): NodeErrors => results[indexOf(variant)]?.[node] ?? [],
  };
}

/** Breaks the TE at one hop down by source, and ranks the changes that would lower it. */
export async function budget(scenario: Scenario, options: BudgetOptions = {}): Promise<BudgetSummary> {
  const { plugins = [], signal, cteMarginNs = 0, onProgress = () => undefined } = options;
  const loaded = await Plugins.load(plugins);
  const setup = setUp(scenario, options, loaded);
  const { network, method } = setup;
  const steps = removalSteps(network);
  const remedies = remediesFor(network).filter(
    (remedy) =>
      !isDeepStrictEqual(remedy.network, network) &&
      (method === 'simulation' || !whyNotMonteCarlo(scenario, remedy.network, loaded)),
  );
  const variants = [network, ...steps.map(({ after }) => after), ...remedies.map((remedy) => remedy.network)];
  const last = steps.find(({ name, before, after }) => name === 'oscillator' && !isDeepStrictEqual(before, after));
  // The survey comes first, and is about as much work as a variant.
  let share = 1 / (variants.length + 1);
  const sampler = new Sampler(options.workers ?? availableParallelism(), plugins, (done) => onProgress(share * done));
  const stop = () => void sampler.stop();
  const finished = async <Result>(work: Promise<Result>): Promise<Result> => {
    const result = await work.catch((error) => Promise.reject(new RunError(messageOf(error), { cause: error })));
    if (signal?.aborted) throw new RunError('interrupted. A budget has no result until every variant is done');
    return result;
  };
  const work = async () => {
    const surveyed = await finished(survey(scenario, setup, sampler));
    const { place, halfway } = chooseNodes(surveyed, setup, options.hop);
    const nodes = halfway ? [place.node, halfway.node] : [place.node];
    share = 1;
    return { surveyed, place, halfway, ...(await finished(measure(setup, variants, last?.before, nodes, sampler))) };
  };
  signal?.addEventListener('abort', stop);
  onProgress(0);
  const { surveyed, place, halfway, simulated, oscillators, teOf } = await work().finally(() => sampler.stop());
  signal?.removeEventListener('abort', stop);

  const total = momentsOf(teOf(network));
  const parts = steps.map(({ name, before, after }) => {
    // The longer series is all the oscillators' own if nothing is left without them, as it is unless a plug-in adds a bias.
    const alone = name === 'oscillator' && oscillators && momentsOf(teOf(after)).maxAbs < 0.1;
    return { name, moments: alone ? momentsOf(oscillators) : momentsOf(teOf(before), teOf(after)) };
  });
  const partOf = (variance: number, meanNs: number) => ({
    sdNs: rounded(signedRoot(variance)),
    meanNs: rounded(meanNs),
    share: fractionOf(variance, total.sd ** 2),
  });
  const sumOf = (read: (moments: Moments) => number) =>
    parts.reduce((sum, { moments }) => sum + (read(moments) || 0), 0);
  const outcomes = [
    ...remedies.map(({ key, change, network: variant }) => ({ key, change, moments: momentsOf(teOf(variant)) })),
    ...(halfway ? [{ key: 'hops', change: 'halve hops', moments: momentsOf(teOf(network, 1)) }] : []),
  ];
  const peakNs = rounded(peakNsOf(total));
  const summary = {
    ...versionsOf(plugins),
    mode: 'budget' as const,
    method,
    runs: setup.runs,
    durationS: seconds(network.durationNs ?? 0),
    hop: place.hop,
    node: place.node,
    totalSdNs: rounded(total.sd),
    totalMeanNs: rounded(total.mean),
    totalMaxAbsNs: rounded(total.maxAbs),
    totalPeakNs: peakNs,
    sources: parts
      .toSorted((a, b) => Math.hypot(b.moments.sd, b.moments.mean) - Math.hypot(a.moments.sd, a.moments.mean))
      .map(({ name, moments }) => ({ name, ...partOf(moments.sd ** 2, moments.mean) })),
    remainder: partOf(total.sd ** 2 - sumOf(({ sd }) => sd ** 2), total.mean - sumOf(({ mean }) => mean)),
    servo: servoOf(momentsOf(simulated.teNs[0] ?? []), momentsOf(simulated.clockErrorNs[0] ?? [])),
    improvements: outcomes
      .filter(({ moments }) => moments.count > 1)
      .map(({ moments, ...remedy }) => ({
        ...remedy,
        totalSdNs: rounded(moments.sd),
        totalMeanNs: rounded(moments.mean),
        peakNs: rounded(peakNsOf(moments)),
        gain: fractionOf(peakNs - peakNsOf(moments), peakNs),
      }))
      .sort((a, b) => a.peakNs - b.peakNs),
    limit: surveyedLimit(scenario, setup, surveyed, cteMarginNs),
    notes: setup.notes,
    scenario,
  };
  return { ...summary, limit: withResult(summary) };
}
