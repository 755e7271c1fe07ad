import { counted } from '../../support/text.ts';
import type { Violation } from '../../wire/check/departure.ts';
import { RULES, type RuleName, type Severity } from '../../wire/check/rules.ts';

/** Counts findings by rule, and leaves out those that the user ignores. */
export class FindingCounts {
  private readonly counts = new Map<RuleName, number>();
  private ignoredCount = 0;

  constructor(
    private readonly ignored: readonly RuleName[] = [],
    private readonly strict = false,
  ) {}

  /** Whether a finding of this rule counts. */
  admit({ rule }: Pick<Violation, 'rule'>): boolean {
    if (this.ignored.includes(rule)) this.ignoredCount++;
    else this.counts.set(rule, (this.counts.get(rule) ?? 0) + 1);
    return !this.ignored.includes(rule);
  }

  get failed(): boolean {
    return this.total('error') > 0 || (this.strict && this.total('warning') > 0);
  }

  text(): string {
    const ignored = this.ignoredCount > 0 ? `, ${this.ignoredCount} ignored` : '';
    return `${this.part('error')}, ${this.part('warning')}${ignored}`;
  }

  private part(severity: Severity): string {
    const rules = this.ofSeverity(severity).map(([rule, count]) => `${count} ${rule}`);
    return counted(this.total(severity), severity) + (rules.length > 0 ? ` (${rules.join(', ')})` : '');
  }

  private total(severity: Severity): number {
    return this.ofSeverity(severity).reduce((sum, [, count]) => sum + count, 0);
  }

  private ofSeverity(severity: Severity): [RuleName, number][] {
    return [...this.counts].filter(([rule]) => RULES[rule] === severity);
  }
}
