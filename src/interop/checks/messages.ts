// Checks the encodings, sequenceIds and Follow_Ups of all that the stack sent.
import { CaptureChecker } from '../../traffic/check/checker.ts';
import { idsBetween, isTwoStep } from '../../traffic/seen.ts';
import { carriedTimes, successive } from '../measure.ts';
import { fail, mistimed, notApplicable, pass, unknown } from '../outcome.ts';
import { usesPeerDelay } from '../settings.ts';
import type { Check } from '../tester.ts';
import { LET_IT_ANNOUNCE, whyNotLeading } from './leading.ts';
import { ANSWER_S } from './link.ts';

/** A stack may begin to count anew when its role changes. The script changes it this often. */
const ROLE_CHANGES = 4;

export const encodings: Check = {
  name: 'encodings',
  expected: 'no message in which decode --check finds an error',
  run({ ports, settings }) {
    const frames = ports.flatMap(({ fromStack }) => fromStack).sort((a, b) => a.frame - b.frame);
    const malformed = frames.find((recorded) => recorded.malformed);
    if (malformed) return fail(`a malformed message: ${malformed.malformed}`, malformed.frame);
    const checker = new CaptureChecker(settings.profile);
    const findings = frames.flatMap(({ message, ...rest }) =>
      message ? checker.add({ ...rest, message }).map((finding) => ({ ...finding, frame: rest.frame, message })) : [],
    );
    const errors = findings.filter(({ severity }) => severity === 'error');
    const [error] = errors;
    if (error) {
      const { message, field, expected, found, rule } = error;
      const more = errors.length > 1 ? `, and ${errors.length - 1} more` : '';
      return fail(
        `${message.messageType} ${field}: expected ${expected}, found ${found} [${rule}]${more}`,
        error.frame,
      );
    }
    const warnings = [...new Set(findings.map(({ rule }) => rule))].join(', ');
    return pass(`${frames.length} messages${warnings && `, with warnings: ${warnings}`}`);
  },
};

export const sequenceIds: Check = {
  name: 'sequence-ids',
  expected: 'a sequenceId that grows by one in 9 of 10 Syncs, Announces and Pdelay_Reqs',
  expectedExactly: 'a sequenceId that grows by one in 9 of 10 Syncs, Announces and delay requests',
  run({ ports, settings }) {
    const ours = ports.map(({ identity }) => identity.clockIdentity);
    let total = 0;
    for (const port of ports) {
      for (const type of ['Sync', 'Announce', usesPeerDelay(settings) ? 'Pdelay_Req' : 'Delay_Req'] as const) {
        // A transparent clock passes on our messages, with our numbers.
        const own = port.heard(type).filter(({ message }) => !ours.includes(message.sourcePortIdentity.clockIdentity));
        const wrong = successive(own).filter(([a, b]) => idsBetween(a.message.sequenceId, b.message.sequenceId) !== 1);
        const [before, after] = wrong[0] ?? [];
        if (before && after && wrong.length > Math.max(ROLE_CHANGES, own.length / 10)) {
          return mistimed(`${type} ${after.message.sequenceId} after ${before.message.sequenceId}`, after.frame);
        }
        total += own.length;
      }
    }
    if (total === 0 && !usesPeerDelay(settings)) return notApplicable('it sends nothing that it numbers');
    return total > 0 ? pass(`${total} messages`) : unknown('it sent nothing that it numbers', LET_IT_ANNOUNCE);
  },
};

export const followUps: Check = {
  name: 'follow-ups',
  expected: 'a Follow_Up for 19 in 20 of its two-step Syncs',
  run(tester) {
    const { ports, port: near, farPort, nowS } = tester;
    const syncs = ports.flatMap((port) => port.heard('Sync'));
    const due = syncs.filter(({ message, atS }) => isTwoStep(message) && atS < nowS - ANSWER_S);
    if (syncs.length === 0) return whyNotLeading(tester) ?? unknown('it sent no Sync', 'See why it serves no time');
    if (due.length === 0) return notApplicable('its Syncs are one-step');
    const followed = new Set(ports.flatMap((port) => carriedTimes(port, 0)).map(({ sync }) => sync));
    const alone = due.filter((sync) => !followed.has(sync));
    const got = `${due.length - alone.length} of ${due.length}`;
    // A relay may have passed on a Sync whose Follow_Up we lost on purpose.
    const lostByUs = farPort ? near.sent('Sync').length - near.sent('Follow_Up').length : 0;
    return alone.length - lostByUs <= due.length / 20 ? pass(got) : mistimed(got, alone[0]?.frame);
  },
};
