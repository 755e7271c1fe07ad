import { createScraper } from '../../../src/views/metrics/metrics.ts';
import { seriesOf, simulatedRun } from '../../hosts/live/state/support.ts';

/** The nodes come up over this long, and then model time begins. */
export const WAITING_S = 10;

/** What Prometheus would scrape each second from a stack that runs this scenario for `runS`, and then ends. */
export async function recordStack(document, runS, atModelTime = (_state, _timeS) => {}) {
  const { state, runUntil } = simulatedRun(document);
  const scrape = createScraper(state);
  const scrapes = [];
  for (let timeS = 0; timeS <= WAITING_S + runS; timeS++) {
    if (timeS <= WAITING_S) {
      for (const node of state.nodes.keys()) {
        if (node < (state.nodes.length * timeS) / WAITING_S) state.nodeUp(node);
        else state.nodeDown(node);
      }
    } else {
      runUntil(timeS - WAITING_S);
      atModelTime(state, timeS - WAITING_S);
    }
    scrapes.push({ timeS, values: seriesOf(await scrape()).set('up', 1) });
  }
  return [...scrapes, { timeS: WAITING_S + runS + 1, values: new Map([['up', 0]]) }];
}
