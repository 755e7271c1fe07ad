import type { TransportName } from '../transport/types.ts';
import type { Settings } from './settings.ts';
import type { CheckResult } from './suite.ts';

/** The content of result.json. */
export interface Report {
  readonly verdict: 'pass' | 'fail';
  readonly counts: { readonly passed: number; readonly failed: number; readonly notApplicable: number };
  readonly interfaces: readonly string[];
  readonly transport: TransportName;
  readonly profile: Settings['profile'];
  readonly domainNumber: number;
  readonly durationS: number;
  /** The path of the capture to which frame numbers refer. */
  readonly capture: string;
  readonly checks: readonly CheckResult[];
}

export function reportOf(checks: readonly CheckResult[], run: Omit<Report, 'verdict' | 'counts' | 'checks'>): Report {
  const count = (wanted: CheckResult['status']) => checks.filter(({ status }) => status === wanted).length;
  const counts = { passed: count('pass'), failed: count('fail'), notApplicable: count('not-applicable') };
  return { verdict: counts.failed > 0 ? 'fail' : 'pass', counts, ...run, checks };
}

const LABELS = { pass: 'pass', fail: 'FAIL', 'not-applicable': 'n/a' } as const;

const row = (name: string, label: string, text: string): string => `${name.padEnd(23)}${label.padEnd(8)}${text}\n`;

export const TABLE_HEAD = row('Check', 'Result', 'What came');

export function tableRows({ name, status, expected, got, frame }: CheckResult): string {
  if (status !== 'fail') return row(name, LABELS[status], got);
  return row(name, LABELS[status], `${got} (frame ${frame})`) + row('', '', `expected: ${expected}`);
}

export function verdictLine({ verdict, counts }: Report): string {
  return `${verdict.toUpperCase()}: ${counts.passed} passed, ${counts.failed} failed, ${counts.notApplicable} did not apply\n`;
}

/** XML 1.0 cannot hold most control characters, even as references. */
const xml = (text: string): string =>
  text.replace(/\p{Cc}/gu, '\ufffd').replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function testCase({ name, status, expected, got, frame, durationS }: CheckResult, capture: string): string {
  const failure = xml(`Expected ${expected}. Got: ${got}. See frame ${frame} of ${capture}.`);
  const inner = {
    pass: `<system-out>${xml(got)}</system-out>`,
    fail: `<failure message="${xml(got)}">${failure}</failure>`,
    'not-applicable': `<skipped message="${xml(got)}"/>`,
  }[status];
  return `    <testcase classname="ptpemu.interop" name="${name}" time="${durationS}">${inner}</testcase>`;
}

export function junitOf({ checks, counts, durationS, interfaces, capture }: Report): string {
  const totals = `tests="${checks.length}" failures="${counts.failed}" errors="0" time="${durationS}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="ptpemu interop on ${xml(interfaces.join(' and '))}" ${totals} skipped="${counts.notApplicable}">`,
    ...checks.map((check) => testCase(check, capture)),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
