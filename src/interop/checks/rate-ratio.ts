// Holds the cumulativeScaledRateOffset that a stack sends against the rate ratio that its own messages show.
import { nsBetween } from '../../traffic/seen.ts';
import { answeredRequests, carriedTimes, medianBy, successive } from '../measure.ts';
import { mistimed, type Outcome } from '../outcome.ts';
import type { TesterPort } from '../port.ts';
import type { Tester } from '../tester.ts';

/** Software timestamps put one second's rate off by a few ppm. Over a residence of 10 ms, this much is 100 ns. */
const TOLERANCE_PPM = 10;
/** With exact timestamps, there remains a ratio that is a second old on an oscillator that drifts by 1 ppm/s. */
const EMULATED_TOLERANCE_PPM = 1;
const LEAST_SECONDS = 8;

/** Between each two answers: the ratio that it sent, and the rate of the time in its Syncs over that of its answers. */
function ratiosOf(port: TesterPort) {
  const syncs = carriedTimes(port, 0);
  return successive(answeredRequests(port)).flatMap(([from, to]) => {
    const between = syncs.filter(({ sync }) => sync.atS >= from.request.atS && sync.atS <= to.request.atS);
    const [first, last] = [between[0], between.at(-1)];
    if (!first || !last || first === last || last.rateOffset === undefined) return [];
    if (!from.departureTime || !to.departureTime) return [];
    const carriedNs = nsBetween(first.origin, last.origin) + last.correctionNs - first.correctionNs;
    const ownRate = nsBetween(from.departureTime, to.departureTime) / nsBetween(from.arrivalTime, to.arrivalTime);
    const shownPpm = (carriedNs / nsBetween(first.at, last.at) / ownRate - 1) * 1e6;
    return { atS: first.sync.atS, frame: last.frame, sentPpm: last.rateOffset * 1e6, shownPpm };
  });
}

/** A failure if the ratio is off to one side in 7 of 8 seconds, as a grandmaster or as a relay. Noise is on both sides. */
export function wrongRateRatio({ port: near, settings }: Tester, port: TesterPort): Outcome | undefined {
  const ratios = ratiosOf(port);
  const tolerancePpm = settings.emulated ? EMULATED_TOLERANCE_PPM : TOLERANCE_PPM;
  const leading = new Set(near.heard('Sync').map(({ atS }) => Math.floor(atS)));
  for (const leads of [true, false]) {
    const inRole = ratios.filter(({ atS }) => leading.has(Math.floor(atS)) === leads);
    const usual = medianBy(inRole, ({ sentPpm, shownPpm }) => sentPpm - shownPpm);
    if (!usual || inRole.length < LEAST_SECONDS) continue;
    const side = Math.sign(usual.sentPpm - usual.shownPpm);
    const wrong = inRole.filter(({ sentPpm, shownPpm }) => side * (sentPpm - shownPpm) > tolerancePpm);
    if (wrong.length < (7 / 8) * inRole.length) continue;
    const [sent, shown] = [usual.sentPpm, usual.shownPpm].map((ppm) => Number(ppm.toFixed(1)));
    return mistimed(`a cumulativeScaledRateOffset of ${sent} ppm, where its timestamps show ${shown} ppm`, usual.frame);
  }
  return undefined;
}
