// Takes the whole second from a counter's 1PPS intervals, which wrap at 1 s.
import { shown } from '../../support/refusal.ts';
import { PHASE_HEADING } from './column-choice.ts';

const SECOND_NS = 1e9;
/** A reading this close below a second, or a jump this large, shows a wrap. */
const NEARLY_NS = 0.99 * SECOND_NS;
/** A clock that slips a second could change sign at the same moment, but not this often. */
const SURE_JUMPS = 4;
/** A time interval error may be of any size, and "Time interval: 1 s" is the time between rows. */
const INTERVAL = /time.?interval(?!.?err|\W*\d)/i;
const COUNTER = /^(TI|TICC?)( ?[[(].*|_[pnum]?s)?$|A ?-?> ?B/i;

/** How far the readings reach, and how often they jump by nearly a second. */
function surveyOf(valuesNs: Float64Array) {
  let [minNs, maxNs, isNearSecond, jumps] = [Infinity, -Infinity, false, 0];
  for (let i = 0; i < valuesNs.length; i++) {
    const ns = valuesNs[i] as number;
    if (ns < minNs) minNs = ns;
    if (ns > maxNs) maxNs = ns;
    if (Math.abs(ns) > NEARLY_NS && Math.abs(ns) <= SECOND_NS) isNearSecond = true;
    if (i > 0 && Math.abs(ns - (valuesNs[i - 1] as number)) > NEARLY_NS) jumps++;
  }
  return { maxAbsNs: Math.max(maxNs, -minNs), hasOneSign: minNs >= 0 || maxNs <= 0, isNearSecond, jumps };
}

/**
 * A counter that times one 1PPS from another reads 0.999999997 s for a pulse that is 3 ns early. This takes a second
 * from such readings, in place, and returns the notes that say so. A clock can also be a whole second off, which must
 * not be hidden, so the file must speak of a time interval, or else keep between 0 and 1 s and jump from end to end.
 */
export function unwrapSeconds(valuesNs: Float64Array, titles: readonly string[], heading: string, name: string) {
  const { maxAbsNs, hasOneSign, isNearSecond, jumps } = surveyOf(valuesNs);
  if (!isNearSecond || maxAbsNs > 1.01 * SECOND_NS) return [];
  if (maxAbsNs > SECOND_NS)
    return [
      `${shown(name)} has readings on both sides of 1 s. If they are a counter's 1PPS intervals or periods, take 1 s from each that is near it.`,
    ];
  const isInterval = COUNTER.test(heading) || [heading, ...titles].some((text) => INTERVAL.test(text));
  const isOffset = PHASE_HEADING.test(heading) || /offset|err/i.test(heading);
  if (!isInterval && !(hasOneSign && maxAbsNs < SECOND_NS && jumps >= (isOffset ? SURE_JUMPS : 1))) {
    const advice =
      'If they are 1PPS intervals that wrap at 1 s, put the line "# time interval" at the top of the file.';
    return [`${shown(name)} has readings of about 1 s, which were taken as they are. ${advice}`];
  }
  let wrapped = 0;
  for (let i = 0; i < valuesNs.length; i++) {
    const ns = valuesNs[i] as number;
    if (!(Math.abs(ns) > SECOND_NS / 2)) continue;
    valuesNs[i] = ns - Math.sign(ns) * SECOND_NS;
    wrapped++;
  }
  return [
    `${shown(name)} wraps at 1 s, as a counter's 1PPS intervals do, so 1 s was taken from each reading over 0.5 s: ${wrapped} of ${valuesNs.length}.`,
  ];
}
