import { isDeepStrictEqual } from 'node:util';
import { isMapping, type Mapping } from './merge.ts';
import { linkDelayFilter, packetSelection, servo } from './schema/estimators.ts';

/** The parts whose types have settings in common. */
const PARTS = { servo, linkDelayFilter, packetSelection };

/** Another type starts from its own defaults. These notes name the settings that it lost so, and would have taken. */
export function droppedSettings(before: Mapping, after: Mapping): string[] {
  return Object.entries(PARTS).flatMap(([part, schema]) => {
    const [from, to] = [before[part], after[part]];
    if (!isMapping(from) || !isMapping(to) || to.type === undefined || from.type === to.type) return [];
    const alone = schema.safeParse(to);
    const matters = (key: string) => {
      const kept = schema.safeParse({ [key]: from[key], ...to });
      return alone.success && kept.success && !isDeepStrictEqual(kept.data, alone.data);
    };
    const dropped = Object.keys(from).filter(matters);
    const keys = dropped.map((key) => `${part}.${key}`).join(' and ');
    return dropped.length > 0
      ? `another ${part}.type does not inherit ${keys}. To keep a setting, give it together with the type`
      : [];
  });
}
