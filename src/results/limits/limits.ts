// Reads and replaces a scenario's limits.

import { type Scenario, withKeys } from '../../scenario/load/load.ts';
import { formatDuration, nsOf } from '../../scenario/units.ts';
import { refuse } from '../../support/refusal.ts';
import { hasLimits, type Limits, MEASURE_NAMES, MEASURES, type Measure } from '../measures.ts';

/** The limits that a scenario gives, which may be none. If it has both `limit` and `limits.te`, both hold. */
export function limitsOf({ limit, limits = {} }: Pick<Scenario, 'limit' | 'limits'>): Limits {
  const given: Partial<Record<Measure, number>> = {};
  for (const measure of MEASURES) {
    const text = limits[measure];
    if (text !== undefined) given[measure] = nsOf(text);
  }
  return limit === undefined ? given : { ...given, te: Math.min(nsOf(limit), given.te ?? Infinity) };
}

export const limitTitle = (measure: Measure, limitNs: number): string =>
  `Limit of ${formatDuration(limitNs)}${measure === 'te' ? '' : ` on ${MEASURE_NAMES[measure]}`}`;

/** Replaces the scenario's limits on the measures that `changes` names, and keeps its others. */
export function withLimits(scenario: Scenario, changes: Limits = {}): Scenario {
  if (!hasLimits(changes)) return scenario;
  const { te, ...others } = { ...limitsOf(scenario), ...changes };
  const texts = Object.entries(others).map(([measure, ns]) => [measure, formatDuration(ns)]);
  return withKeys(scenario, {
    limit: te === undefined ? null : formatDuration(te),
    limits: texts.length > 0 ? Object.fromEntries(texts) : null,
  });
}

/** The limit on TE, for a method that knows only TE and so must not seem to have met a limit on anything else. */
export function teLimitOf(scenario: Scenario, method: string): number | undefined {
  const { te, ...others } = limitsOf(scenario);
  const [other] = Object.keys(others);
  return other === undefined
    ? te
    : refuse(
        `limits.${other}`,
        `${method} judges TE only. Leave that limit out, or use \`ptpemu simulate --replications\``,
      );
}
