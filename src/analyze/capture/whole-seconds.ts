// Reports the whole seconds, such as TAI minus UTC, that were removed from a capture's offsets, and ports that differ
// in them.
import type { SyncFlow } from './sync-flow.ts';

type Named = readonly { readonly name: string; readonly flow: SyncFlow }[];

/** Names what was taken from each flow's offsets, unless that is nothing. */
export function secondsNote(syncs: Named): string | undefined {
  const bases = [...new Set(syncs.map(({ flow }) => flow.baseS))];
  if (bases.every((baseS) => baseS === 0)) return undefined;
  const taken =
    bases.length === 1
      ? `${bases[0]} s from each`
      : syncs.map(({ name, flow }) => `${flow.baseS} s from ${name}`).join(', ');
  return `Whole seconds were taken from the offsets: ${taken}.`;
}

/**
 * Flows that should carry the same time, and would seem to once their whole seconds are gone. A domain may keep a
 * time of its own, unless it is one of `taiDomains`, which announce the PTP timescale.
 */
export function disagreement(syncs: Named, taiDomains: ReadonlySet<string>): string | undefined {
  const firsts = new Map<string, Named[number]>();
  for (const each of syncs) {
    const timescale = taiDomains.has(each.flow.domain) ? 'TAI' : each.flow.domain;
    const first = firsts.get(timescale) ?? each;
    firsts.set(timescale, first);
    const apartS = Math.round(Math.abs(each.flow.firstOffsetS - first.flow.firstOffsetS));
    if (apartS === 0) continue;
    const shared = each.flow.domain === first.flow.domain ? 'are in one domain' : 'both announce the PTP timescale';
    return `${first.name} and ${each.name} ${shared}, but their times are ${apartS} s apart`;
  }
  return undefined;
}
