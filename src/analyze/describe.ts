// The wording of quantities, events and limits, which the output of `analyze` and the report share.
import { MEASURE_NAMES } from '../results/measures.ts';
import type { Quantity, SeriesEvent } from '../stats/series.ts';
import { formatNs, formatS } from '../support/text.ts';
import type { MaskLimit } from '../verdict/masks/mask.ts';
import type { Finding } from './types.ts';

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
  upset: 'an upset',
  gap: 'a gap',
};
const LIMIT_NAMES = { maxAbs: 'max abs', mean: 'mean', peakToPeak: 'peak to peak', mtie: 'MTIE', tdev: 'TDEV' };

/** Four figures below 100 ns, where a counter's picoseconds matter. */
export const formatFineNs = (ns: number | null): string =>
  ns !== null && Math.abs(ns) < 100 ? `${Number(ns.toPrecision(4))} ns` : formatNs(ns);

export function describeEvent({ type, fromS, toS, stepNs }: SeriesEvent): string {
  if (stepNs === undefined) return `${EVENT_NAMES[type]} from ${formatS(fromS)} to ${formatS(toS)}`;
  return `a step of ${formatFineNs(stepNs)} at ${formatS(fromS)}${toS > fromS ? `, steady again at ${formatS(toS)}` : ''}`;
}

/** Such as "5 times, first at 8 s". */
export function describeTimes({ count, timesS: [firstS = 0] }: Finding): string {
  const when = firstS < 0 ? `${formatS(-firstS)} before the first sample` : `at ${formatS(firstS)}`;
  return `${count === 1 ? 'once,' : `${count} times, first`} ${when}`;
}

/** Such as "MTIE after a 0.1 Hz low-pass filter". */
export const describeLimit = ({ measure, filter }: MaskLimit): string =>
  `${LIMIT_NAMES[measure]}${filter ? ` after a ${filter.hz} Hz ${filter.type === 'lowPass' ? 'low' : 'high'}-pass filter` : ''}`;
