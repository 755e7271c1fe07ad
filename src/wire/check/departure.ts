// The results of a conformance check: fields that depart from a profile, and the rules that they break.
import { RULES, type RuleName, type Severity } from './rules.ts';

/** A field of a message that is not as its profile says. */
export interface Departure {
  /** Such as `controlField`, `flags.twoStep` or `tlvs[0].lengthField`. */
  readonly field: string;
  readonly expected: string;
  readonly found: string;
}

/** A departure, with the rule that it breaks. */
export interface Violation extends Departure {
  readonly rule: RuleName;
  readonly severity: Severity;
}

type Value = string | number;

export function violation(rule: RuleName, field: string, expected: Value, found: Value): Violation {
  return { field, expected: String(expected), found: String(found), rule, severity: RULES[rule] };
}

/** Gathers the findings of one message. */
export class Violations {
  readonly list: Violation[] = [];

  add(rule: RuleName, field: string, expected: Value, found: Value): void {
    this.list.push(violation(rule, field, expected, found));
  }

  unlessEqual(rule: RuleName, field: string, expected: Value, found: Value): void {
    if (found !== expected) this.add(rule, field, expected, found);
  }
}
