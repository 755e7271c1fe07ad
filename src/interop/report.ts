// The results of an interop test as JSON, a table and JUnit cases.
import type { TransportName } from '../transport/types.ts';
import { judge } from '../verdict/judge.ts';
import type { TestCase } from '../verdict/junit.ts';
import type { Segment } from '../verdict/ledger.ts';
import { describeRulings } from '../verdict/wording.ts';
import { takesOrServes } from './checks/takes-or-serves.ts';
import { unknown } from './outcome.ts';
import type { Settings } from './settings.ts';
import { CHECKS, type CheckResult, SKIPPED } from './suite.ts';
import type { Check } from './tester.ts';

const VERDICTS = { met: 'pass', missed: 'fail', unknown: 'unknown' } as const;
const NOT_RUN = { why: 'the script ended before its last check', remedy: 'Only a whole run can pass' };

export interface Run {
  /** Only on the emulated clock. */
  readonly emulated?: {
    readonly stack: string;
    readonly delayMechanism: string;
    readonly toleranceNs: number;
    readonly seed: number;
  };
  readonly interfaces: readonly string[];
  readonly transport: TransportName;
  readonly profile: Settings['profile'];
  readonly domainNumber: number;
  readonly durationS: number;
  /** The path of the capture to which frame numbers refer. */
  readonly capture: string;
}

function segmentOf({ name: subject, status, got, remedy = '' }: CheckResult): Segment<string> {
  if (status === 'pass') return { subject, kind: 'shown' };
  if (status === 'fail') return { subject, kind: 'broken', why: subject };
  if (status === 'unknown') return { subject, kind: 'unknown', why: got, remedy };
  return { subject, kind: 'excused', why: got === SKIPPED ? 'left-out-by-user' : 'does-not-apply' };
}

/** The content of result.json. The verdict covers every check, including those that did not run. */
export function reportOf(ran: readonly CheckResult[], run: Run, script: readonly Check[] = CHECKS) {
  const { result, broken, gaps } = judge({ subjects: script.map(({ name }) => name) }, ran.map(segmentOf));
  const resultOf = (check: string) => ran.find(({ name }) => name === check);
  const checks = script.map(
    ({ name, expected }) => resultOf(name) ?? { name, expected, ...unknown(NOT_RUN.why, NOT_RUN.remedy), durationS: 0 },
  );
  const count = (wanted: CheckResult['status']) => checks.filter(({ status }) => status === wanted).length;
  const counts = {
    ...{ passed: count('pass'), failed: count('fail') },
    ...{ notApplicable: count('not-applicable'), unknown: count('unknown') },
  };
  const skipped = checks.filter(({ got }) => got === SKIPPED).map(({ name }) => name);
  const extent = `${checks.length - counts.notApplicable} of ${checks.length} checks of the ${run.profile} profile`;
  const place = run.emulated ? `the emulated clock, with ${run.emulated.stack}` : run.interfaces.join(' and ');
  const summary = describeRulings([
    {
      title: 'Interoperability requirements',
      result,
      found: broken.length > 0 ? `${broken.join(', ')} failed` : `${resultOf(takesOrServes.name)?.got}`,
      covers: `${extent} on ${place}${skipped.length > 0 ? `; ${SKIPPED}: ${skipped.join(', ')}` : ''}`,
      doubts: gaps.flatMap(({ subject = '', doubt }) => doubt ?? (resultOf(subject) ? [] : NOT_RUN)),
    },
  ]);
  return { verdict: VERDICTS[result], summary, counts, ...run, checks };
}

const LABELS = { pass: 'pass', fail: 'FAIL', unknown: 'unknown', 'not-applicable': 'n/a' } as const;

const row = (name: string, label: string, text: string): string => `${name.padEnd(23)}${label.padEnd(8)}${text}\n`;

type InteropReport = ReturnType<typeof reportOf>;

export const TABLE_HEAD = row('Check', 'Result', 'What came');

export function tableRows({ name, status, expected, got, frame }: CheckResult): string {
  if (status !== 'fail') return row(name, LABELS[status], got);
  return row(name, LABELS[status], `${got} (frame ${frame})`) + row('', '', `expected: ${expected}`);
}

export function verdictLine({
  verdict,
  summary,
  counts: { passed, failed, notApplicable, unknown },
}: InteropReport): string {
  const tally = `${passed} passed, ${failed} failed, ${notApplicable} did not apply${unknown ? `, ${unknown} unknown` : ''}`;
  return `${verdict.toUpperCase()}: ${tally}. ${summary}\n`;
}

export const testCasesOf = ({ checks, capture }: InteropReport): TestCase[] =>
  checks.map((check) => {
    const { name, status, expected, got, frame, remedy, durationS } = check;
    const result = status === 'not-applicable' ? undefined : judge({ subjects: [name] }, [segmentOf(check)]).result;
    const details = `Expected ${expected}. Got: ${got}. ${remedy ?? `See frame ${frame} of ${capture}`}.`;
    return { name, result, message: got, details, durationS };
  });
