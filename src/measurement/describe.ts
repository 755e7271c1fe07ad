import type { LimitVerdict, MaskLimit, MaskVerdict } from '../analysis/mask.ts';
import type { Quantity, SeriesEvent } from '../analysis/series.ts';
import { counted } from '../counted.ts';
import { MEASURE_NAMES } from '../results/measures.ts';
import { formatNs, formatS } from '../results/text.ts';
import type { AnalyzedSeries } from './types.ts';

/** Only an error against true time is called TE. */
export const QUANTITY_NAMES: Readonly<Record<Quantity, string>> = {
  ...MEASURE_NAMES,
  offset: 'own offset',
  'capture-offset': 'offset against the capturing clock',
  phase: 'phase',
  delay: 'delay',
};

const EVENT_NAMES = {
  'before-lock': 'before lock',
  unlocked: 'not locked',
  holdover: 'no Syncs',
  step: 'a step',
  gap: 'a gap',
};
const LIMIT_NAMES = { maxAbs: 'max abs', mean: 'mean', peakToPeak: 'peak to peak', mtie: 'MTIE', tdev: 'TDEV' };
const RESULT_NAMES = { met: 'met', missed: 'missed', unknown: 'cannot be judged' };

/** Four figures below 100 ns, where a counter's picoseconds matter. */
export const formatFineNs = (ns: number | null): string =>
  ns !== null && Math.abs(ns) < 100 ? `${Number(ns.toPrecision(4))} ns` : formatNs(ns);

export function describeEvent({ type, fromS, toS, stepNs }: SeriesEvent): string {
  if (stepNs === undefined) return `${EVENT_NAMES[type]} from ${formatS(fromS)} to ${formatS(toS)}`;
  return `a step of ${formatFineNs(stepNs)} at ${formatS(fromS)}${toS > fromS ? `, steady again at ${formatS(toS)}` : ''}`;
}

/** Such as "MTIE after a 0.1 Hz low-pass filter". */
export const describeLimit = ({ measure, filter }: MaskLimit): string =>
  `${LIMIT_NAMES[measure]}${filter ? ` after a ${filter.hz} Hz ${filter.type === 'lowPass' ? 'low' : 'high'}-pass filter` : ''}`;

function describeLimitVerdict({ limit, result, worst, reason }: LimitVerdict): string {
  const at = worst?.tauS === undefined ? '' : ` at ${Number(worst.tauS.toPrecision(4))} s`;
  const found =
    worst &&
    `${formatFineNs(worst.valueNs)}${at} against ${formatFineNs(worst.limitNs)}, margin ${formatFineNs(worst.marginNs)}`;
  return `${describeLimit(limit)} ${RESULT_NAMES[result]}: ${[reason, found].filter(Boolean).join('; so far ')}.`;
}

/** A line for the verdict and what qualifies it, and then one for each limit. */
export function describeMaskVerdict({ name, quantity, statistics }: AnalyzedSeries, verdict: MaskVerdict): string[] {
  const { events, gaps, missingSamples } = statistics;
  const startUp = events.find(({ type }) => type === 'before-lock');
  const qualifiers = [
    (quantity === 'offset' || quantity === 'capture-offset') && 'This is not TE, which may be larger.',
    startUp &&
      (quantity === 'offset'
        ? `It is judged from ${formatS(startUp.toS)}, after lock.`
        : 'The start-up is judged too, unless --from leaves it out.'),
    events.some(({ type }) => type !== 'gap' && type !== 'before-lock') &&
      'Steps and losses of lock are judged, though the statistics leave them out.',
    gaps > 0 && `Nothing is known of ${counted(missingSamples, 'sample')} in ${counted(gaps, 'gap')}.`,
  ];
  const outcome = `${name}: ${verdict.mask} ${RESULT_NAMES[verdict.result]}${verdict.reason ? `, as ${verdict.reason}` : ''}.`;
  return [[outcome, ...qualifiers].filter(Boolean).join(' '), ...verdict.limits.map(describeLimitVerdict)];
}
