// Checks that the stack under test obeys an 802.1AS message interval request.
import { NO_INTERVAL } from '../../wire/profiles.ts';
import { INTERVAL_REQUEST_FLAGS, REQUESTED_INTERVAL } from '../../wire/signaling.ts';
import { combined, mistimed, notApplicable, type Outcome, unknown } from '../outcome.ts';
import type { Check, Tester } from '../tester.ts';
import { FASTER, judgeRate, type Periodic, whyNotLeading } from './leading.ts';

type LogIntervals = ReadonlyMap<Periodic, number>;

function request(tester: Tester, valueFor: (type: Periodic) => number | undefined): number {
  const { keep } = REQUESTED_INTERVAL;
  return tester.signal(tester.port, {
    type: 'MessageIntervalRequest',
    linkDelayInterval: valueFor('Pdelay_Req') ?? keep,
    timeSyncInterval: valueFor('Sync') ?? keep,
    announceInterval: valueFor('Announce') ?? keep,
    flags: INTERVAL_REQUEST_FLAGS.computeNeighborRateRatio | INTERVAL_REQUEST_FLAGS.computeMeanLinkDelay,
  });
}

/** A stack may send a few more messages at the old rate, with the new interval stated, to spare its neighbour a timeout. */
async function expectIntervals(tester: Tester, wanted: LogIntervals, requestFrame: number): Promise<Outcome> {
  const { port, nowS: startS } = tester;
  const judge = (type: Periodic, logInterval: number): Outcome => {
    const recent = port.heard(type, startS).slice(type === 'Sync' ? -4 : -2);
    const stated = recent[0]?.message.logMessageInterval ?? logInterval;
    if (stated === logInterval) return judgeRate(tester, type, recent[0]?.atS ?? startS, 2 ** logInterval);
    return mistimed(
      `${type} states ${stated}, not ${logInterval}, after the request in frame ${requestFrame}`,
      recent[0]?.frame,
    );
  };
  const outcome = () => combined([...wanted].map(([type, logInterval]) => judge(type, logInterval)));
  await tester.until(1 + 5 * 2 ** Math.max(...wanted.values()), () => outcome().status === 'pass');
  return outcome();
}

export const intervalRequest: Check = {
  name: 'interval-request',
  expected: 'half its rates when we ask for that, and then its initial ones',
  acts: true,
  async run(tester) {
    const { port, settings } = tester;
    if (settings.profile === 'default') return notApplicable('only 802.1AS has interval requests');
    const reason = whyNotLeading(tester);
    if (reason) return reason;
    const types: Periodic[] = settings.profile === 'gptp' ? ['Sync', 'Announce', 'Pdelay_Req'] : ['Sync'];
    const initial = new Map<Periodic, number>();
    for (const type of types) {
      const stated = port.heard(type)[0]?.message.logMessageInterval ?? NO_INTERVAL;
      if (Math.abs(stated) <= 7) initial.set(type, stated);
    }
    // Slower, as every stack can be. Messages that are already 4 s apart are left alone, to keep the run short.
    const slower = new Map([...initial].filter(([, log]) => log < 2).map(([type, log]) => [type, log + 1]));
    if (slower.size === 0) return unknown('it sends nothing that could be slowed', FASTER);
    const slowed = await expectIntervals(
      tester,
      slower,
      request(tester, (type) => slower.get(type)),
    );
    const resetFrame = request(tester, () => REQUESTED_INTERVAL.initial);
    const reset = await expectIntervals(tester, new Map([...slower].map(([type, log]) => [type, log - 1])), resetFrame);
    return slowed.status === 'fail' || reset.status === 'pass' ? slowed : reset;
  },
};
