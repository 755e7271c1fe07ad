// Writes verdicts as JUnit XML, for CI systems.
import type { Result } from './judge.ts';

export interface TestCase {
  readonly name: string;
  /** Absent for a case that was not judged, and does not count. */
  readonly result?: Result;
  readonly message: string;
  /** More than the message, for a case that is not met. */
  readonly details?: string;
  readonly durationS?: number;
}

/** XML 1.0 cannot hold most control characters, even as references. */
const xml = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd').replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

/** An unknown result is an error, since CI systems show a skipped case as green. */
function testCase(command: string, { name, result, message, details = message, durationS = 0 }: TestCase): string {
  const inner = {
    met: `<system-out>${xml(message)}</system-out>`,
    missed: `<failure message="${xml(message)}">${xml(details)}</failure>`,
    unknown: `<error message="${xml(message)}">${xml(details)}</error>`,
    skipped: `<skipped message="${xml(message)}"/>`,
  }[result ?? 'skipped'];
  return `    <testcase classname="ptpemu.${command}" name="${xml(name)}" time="${durationS}">${inner}</testcase>`;
}

export function junitOf(command: string, cases: readonly TestCase[], title = `ptpemu ${command}`): string {
  const count = (wanted: Result | undefined) => cases.filter(({ result }) => result === wanted).length;
  const timeS = Number(cases.reduce((sum, { durationS = 0 }) => sum + durationS, 0).toFixed(3));
  const totals = `tests="${cases.length}" failures="${count('missed')}" errors="${count('unknown')}" time="${timeS}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="${xml(title)}" ${totals} skipped="${count(undefined)}">`,
    ...cases.map((each) => testCase(command, each)),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}
