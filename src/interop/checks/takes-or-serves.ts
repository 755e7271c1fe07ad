// Checks that the stack under test was seen to receive or to serve time, so that a silent one cannot pass.
import { timeText } from '../measure.ts';
import { mistimed, type Outcome, pass, unknown } from '../outcome.ts';
import type { TesterPort } from '../port.ts';
import type { Check, Tester } from '../tester.ts';
import { stoppedSyncs } from './election.ts';
import { LET_IT_ANNOUNCE, pdelayRate, statedIntervalS, syncTimestamps } from './leading.ts';

/** The checks that a stack cannot pass by silence or by Pdelay alone, and what each of them shows. */
const EVIDENCE = {
  'sync-timestamps': 'serve time',
  'true-clock': 'keep our time',
  'sync-timeout': 'take our Syncs',
  'relay-time': 'send our time from its other port',
};

/** A message that a port must go on sending, and no longer does. */
function lapseOf(tester: Tester): Outcome | undefined {
  const { ports, farPort, settings, nowS } = tester;
  const duties: [TesterPort, 'Pdelay_Req' | 'Announce'][] = [];
  for (const port of tester.lacks(pdelayRate.name) ? [] : ports) {
    // Under 802.1AS, a port may carry time only while it measures its link.
    if (settings.profile === 'gptp' || port.heard('Pdelay_Req').length > 0) duties.push([port, 'Pdelay_Req']);
  }
  if (farPort && !tester.lacks('relay-announce')) duties.push([farPort, 'Announce']);
  for (const [port, type] of duties) {
    const { atS = 0, frame } = port.heard(type).at(-1) ?? {};
    if (nowS - atS > 4 * statedIntervalS({ port }, type))
      return mistimed(`no ${type} on ${port.name} in the last ${timeText(nowS - atS)}`, frame);
  }
  return undefined;
}

export const takesOrServes: Check = {
  name: 'takes-or-serves',
  expected: 'a stack that was seen to take time or to serve it, and whose service did not break down later',
  acts: true,
  async run(tester) {
    const { stack, grandmaster, outcomes, settings, nowS: startS } = tester;
    const seen = Object.entries(EVIDENCE).filter(([name]) => outcomes.get(name)?.status === 'pass');
    if (seen.length === 0) {
      const skipped = Object.keys(EVIDENCE).filter((name) => settings.skip.includes(name));
      const remedy = skipped.length > 0 ? `Take ${skipped.join(' or ')} out of --skip` : LET_IT_ANNOUNCE;
      return unknown('it was not seen to take time or to serve it', remedy);
    }
    // These checks saw only the first seconds.
    const wholeRun = tester.lacks(syncTimestamps.name) ? undefined : await syncTimestamps.run(tester);
    if (wholeRun && wholeRun.status !== 'pass') return wholeRun;
    const lapse = lapseOf(tester);
    if (lapse) return lapse;
    const mustServe = stack.leads && !grandmaster.service.announce;
    if (mustServe) await tester.sleep(4 * tester.syncIntervalS);
    const got = `it was seen to ${seen.map(([, sign]) => sign).join(' and to ')}`;
    return (mustServe && stoppedSyncs(tester, startS)) || pass(got);
  },
};
