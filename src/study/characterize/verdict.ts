// Holds a device to masks: their limits on its figures, and their limits on a series for its errors at rest.
import * as z from 'zod';
import { loadMask } from '../../analyze/masks.ts';
import { describeWorst } from '../../analyze/rulings.ts';
import { mapping, quantity } from '../../scenario/schema/fields.ts';
import { amountOf, formatDuration } from '../../scenario/units.ts';
import type { Series } from '../../stats/series.ts';
import { divide } from '../../stats/stretches.ts';
import { judge } from '../../verdict/judge.ts';
import { judgeFigure } from '../../verdict/masks/figure.ts';
import { judgeMasks } from '../../verdict/masks/judge-mask.ts';
import type { FigureLimit, Mask } from '../../verdict/masks/mask.ts';
import { type Ruling, unjudged } from '../../verdict/wording.ts';
import { during } from './bench.ts';
import { ERRORS, FIGURES, type Figure, type Findings, formatReading } from './figures.ts';
import type { AtRest } from './generation.ts';

function rangeOf({ name, dimension }: Figure) {
  const end = quantity(dimension, name.endsWith('.mean') ? -1e18 : 0, 1e18)
    .transform((text) => amountOf(dimension, text))
    .optional();
  return mapping({ min: end, max: end })
    .refine(({ min, max }) => (min ?? max) !== undefined, 'expected min, max or both')
    .refine(
      ({ min, max }) => !name.endsWith('.mean') || (min !== undefined && max !== undefined),
      'a mean has a sign, so expected both min and max',
    )
    .refine(({ min = -Infinity, max = Infinity }) => min <= max, 'expected min to be no more than max');
}

const figuresSchema = mapping(Object.fromEntries(FIGURES.map((figure) => [figure.name, z.optional(rangeOf(figure))])))
  .transform((given) => Object.entries(given).flatMap(([figure, range]) => (range ? { figure, ...range } : [])))
  .refine((limits) => limits.length > 0, 'expected at least one figure');

export const loadBenchMask = (name: string): Mask => loadMask(name, figuresSchema);

/** How long the record at rest, and a holdover, must be to judge these masks. TDEV needs three times its interval. */
export function neededS(masks: readonly Mask[]) {
  const recordsS = masks
    .flatMap(({ limits }) => limits)
    .flatMap((limit) => {
      if (!('ranges' in limit)) return limit.overS ?? 0;
      const endsS = limit.ranges.map(({ fromS, toS }) => (toS < Infinity ? toS : fromS));
      return endsS.map((endS) => (limit.measure === 'tdev' ? 3 : 1) * endS);
    });
  const holdsNs = masks
    .flatMap(({ figures = [] }) => figures)
    .map(({ figure, min = 0, max = 0 }) => (figure.endsWith('holdover') ? Math.max(min, max) : 0));
  return { recordS: Math.ceil(1.05 * Math.max(0, ...recordsS)), holdS: Math.max(0, ...holdsNs) / 1e9 };
}

/** The conditions that a figure depends on, and that a mask does not state. */
function conditionsOf({ name }: Figure, { limitNs, amplitudeNs, generation, holdover }: Findings): string {
  const forLimit = `, for a limit of ${formatDuration(limitNs)}`;
  const cuts = (name === 'holdover' ? holdover : holdover?.temperature)?.cuts;
  if (name.endsWith('holdover') && cuts) return `${forLimit} (the worst of ${cuts} cuts, not a bound)`;
  if (/lock$|holdover$/.test(name)) return forLimit;
  if (name.startsWith('phaseStep')) return `, for a step of ${formatDuration(amplitudeNs)}`;
  if (name.startsWith('frequencyStep')) return `, for a step of ${amplitudeNs / 1000} ppm`;
  const driftPpmPerS = generation?.drifting?.grandmasterDriftPpmPerS ?? 0;
  return name.startsWith('drifting') ? `, at ${Number(driftPpmPerS.toPrecision(3))} ppm/s` : '';
}

function figureRuling(mask: string, limit: FigureLimit, device: Findings): Ruling {
  const figure = FIGURES.find(({ name }) => name === limit.figure) as Figure;
  const reading = figure.read(device);
  const ends = (['min', 'max'] as const).flatMap((end) =>
    limit[end] === undefined ? [] : `${end} ${figure.dimension.format(limit[end])}`,
  );
  const title = `${mask}: ${figure.name} (${ends.join(', ')})`;
  const result = judgeFigure(limit, reading);
  const found = `${figure.name} is ${formatReading(figure, reading)}${conditionsOf(figure, device)}`;
  const doubt = !reading
    ? { why: 'the device has no such figure', remedy: 'Leave it out of the mask' }
    : reading.why !== undefined
      ? {
          why: reading.why,
          remedy: 'docs/guide/16-characterize-a-device.md says what helps where there is no figure',
        }
      : reading.value === undefined
        ? { why: `${found}, when the test ends`, remedy: 'Give a longer --duration' }
        : { why: `${found}, which is too near the limit to tell`, remedy: 'Try a larger --amplitude' };
  return { title, result, found, covers: '', doubts: result === 'unknown' ? [doubt] : [] };
}

function seriesRulings(mask: Mask, device: Findings, atRest: AtRest | undefined): Ruling[] {
  if (mask.limits.length === 0) return [];
  if (!atRest)
    return [unjudged(mask.name, { why: device.generation?.why ?? '', remedy: 'Its errors at rest are needed' })];
  const { recording, outputs, ...span } = atRest;
  return outputs.flatMap((of) => {
    const { timesS, values } = during(recording[of], span.fromS);
    const series: Series = {
      name: `the ${ERRORS[of].title}`,
      quantity: of === 'clock' ? 'clock' : 'te',
      timesNs: Float64Array.from(timesS, (timeS) => Math.round(timeS * 1e9)),
      valuesNs: Float64Array.from(values),
      settled: true,
    };
    return judgeMasks(series, divide(series, span), span, [], [mask]).map((verdict) => ({
      title: `${mask.name} on ${series.name}`,
      result: verdict.result,
      found: describeWorst(verdict),
      covers: verdict.covers,
      doubts: verdict.doubts,
    }));
  });
}

/** A device that never locks fails, with or without a mask. */
export function verdictsOf(device: Findings, masks: readonly Mask[], atRest: AtRest | undefined): Ruling[] {
  if (device.result === 'never-locks') {
    const { why = '' } = device;
    const { result } = judge({ subjects: [device.node] }, [{ kind: 'broken', why }]);
    return ['Lock', ...masks.map(({ name }) => name)].map((title) => ({
      title,
      result,
      found: why,
      covers: '',
      doubts: [],
    }));
  }
  return masks.flatMap((mask) => [
    ...seriesRulings(mask, device, atRest),
    ...(mask.figures ?? []).map((limit) => figureRuling(mask.name, limit, device)),
  ]);
}
