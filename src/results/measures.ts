// What a limit can judge. This file runs in browsers too, so it imports only types.
import type { Sample } from '../device/contract.ts';
import type { Network } from '../scenario/model.ts';

/** The measures that have a value in each sample of a node. */
export const SAMPLE_MEASURES = ['te', 'filtered', 'clock', 'jump'] as const;
export type SampleMeasure = (typeof SAMPLE_MEASURES)[number];
export const MEASURES = [...SAMPLE_MEASURES, 'apart', 'absolute'] as const;
export type Measure = (typeof MEASURES)[number];

/** These come from readings of all running clocks at the same instants, and only their worst is kept. */
export const isOfAllClocks = (measure: Measure) => measure === 'apart' || measure === 'absolute';

/** Only a time source ties a network to true time, and only if its node may lead a domain whose clocks are read. */
export const hasTrueTime = ({ nodes, roles, domains, hotStandby }: Network): boolean =>
  nodes.some(
    ({ id, timeSource }) =>
      timeSource &&
      (roles === 'elected' || domains.slice(0, hotStandby ? 2 : 1).some(({ grandmaster }) => grandmaster === id)),
  );

export const MEASURE_NAMES: Readonly<Record<Measure, string>> = {
  te: 'TE',
  filtered: 'filtered TE',
  clock: 'clock error',
  jump: 'clock steps',
  apart: 'the difference between clocks',
  absolute: 'absolute error',
};

/** A node, or a part of a summary that is about one. */
type MaybeStack = { readonly stack?: unknown } | undefined;

/** TE is the error of a node's estimate of the grandmaster's time. A daemon keeps that to itself, and shows only its clock. */
export const hasMeasure = (node: MaybeStack, measure: Measure): boolean =>
  !node?.stack || (measure !== 'te' && measure !== 'filtered');

/** The error that every follower of a network has, which is shown and judged where the user names none. */
export function mainMeasureOf(network: Network | undefined): 'te' | 'clock' {
  const mayFollow = (id: number) => network?.roles === 'elected' || id !== network?.grandmaster;
  return network?.nodes.some(({ id, stack }) => stack?.keepsTime && mayFollow(id)) ? 'clock' : 'te';
}

/** The largest magnitude allowed for each measure, in ns. */
export type Limits = Readonly<Partial<Record<Measure, number>>>;

/** What a result is held to when the user gives no limit: the objective of IEC/IEEE 60802. */
export const DEFAULT_LIMITS = { te: 1000, filtered: 1000, clock: 1000 } as const satisfies Limits;

export const hasLimits = (limits: Limits): boolean => MEASURES.some((measure) => limits[measure] !== undefined);

export const orDefaultLimits = (limits: Limits, network?: Network): Limits =>
  hasLimits(limits) ? limits : mainMeasureOf(network) === 'te' ? DEFAULT_LIMITS : { clock: DEFAULT_LIMITS.clock };

export const isHoldover = (sample: Pick<Sample, 'sequenceId'>): boolean => Number.isNaN(sample.sequenceId);

/** The magnitude that a limit judges in one sample, or NaN. Without a Sync, the clock error stands in for TE. */
export function measuredNs(sample: Sample, measure: SampleMeasure): number {
  if (measure === 'jump') return Math.abs(sample.stepNs ?? 0);
  if (measure === 'filtered') return Math.abs(sample.filteredTeNs);
  return Math.abs(measure === 'clock' || isHoldover(sample) ? sample.clockErrorNs : sample.teNs);
}

/** A sample against a grandmaster of the emulation has every error that its node has, unless its row was damaged. */
export const lacksError = (sample: Sample, node: MaybeStack): boolean =>
  sample.grandmaster >= 0 &&
  (['te', 'filtered', 'clock'] as const).some(
    (each) => hasMeasure(node, each) && Number.isNaN(measuredNs(sample, each)),
  );
