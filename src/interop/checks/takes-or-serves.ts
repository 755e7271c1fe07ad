import { timeText } from '../measure.ts';
import { type Check, mistimed, pass, unknown } from '../outcome.ts';
import { stoppedSyncs } from './election.ts';
import { LET_IT_ANNOUNCE, pdelayRate, statedIntervalS, syncTimestamps } from './leading.ts';

/** The checks that a stack cannot pass by silence or by Pdelay alone, and what each of them shows. */
const EVIDENCE = {
  'sync-timestamps': 'serve time',
  'sync-timeout': 'take our Syncs',
  'relay-time': 'send our time from its other port',
};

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
    const request = tester.lacks(pdelayRate.name) ? undefined : tester.port.heard('Pdelay_Req').at(-1);
    if (request && startS - request.atS > 4 * statedIntervalS(tester, 'Pdelay_Req'))
      return mistimed(`no Pdelay_Req in the last ${timeText(startS - request.atS)}`, request.frame);
    const mustServe = stack.leads && !grandmaster.service.announce;
    if (mustServe) await tester.sleep(4 * tester.syncIntervalS);
    const got = `it was seen to ${seen.map(([, sign]) => sign).join(' and to ')}`;
    return (mustServe && stoppedSyncs(tester, startS)) || pass(got);
  },
};
