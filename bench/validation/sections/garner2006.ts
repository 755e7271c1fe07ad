import { followUps } from '../experiments/follow-ups.ts';
import { byHop, HOP_AXIS, type Page, table } from '../page.ts';
import { TOLERANCE } from '../reference.ts';

export async function garner2006(page: Page): Promise<string> {
  const presets = [
    { name: 'forward', published: 'about 6', allowed: [6, 7], hops: await followUps('forward') },
    { name: 'hold', published: '1', allowed: [1], hops: await followUps('hold') },
  ];
  const rows = presets.map(({ name, published, allowed, hops }) => {
    const { outstanding = 0, sdNs, floorNs = 0 } = hops.at(-1) ?? {};
    return [
      ...[name, published],
      page.check(
        `Garner 2006, ${name}: outstanding Syncs`,
        allowed.includes(outstanding),
        `${outstanding}`,
        page.printed,
      ),
      ...page.compare(`Garner 2006, ${name}: deviation`, sdNs, Number(floorNs.toFixed(1)), TOLERANCE.noiseFloor),
    ];
  });
  return `## Garner 2006

Garner, "Initial Description of Possible Use of Sync and FollowUp Messages with Peer-to-Peer Transparent Clocks in AVB", 2006.
Presets: \`garner2006-forward\` and \`garner2006-hold\`. At hop 7, over 60 s:

${table(['Preset', 'Outstanding Syncs, published', 'Ours', 'Deviation of TE', 'Noise floor', 'Difference'], rows)}

The paper gives no TE. A Follow_Up that met the wrong Sync would put it far above the floor that timestamps set. One
timestamp has a variance of (8² + 12²) / 12 ns², and 7 hops take 14 of them, which makes 15.6 ns. The floor of \`hold\` is
higher, because each relay scales a residence time of 10 ms by a rate ratio from the same noisy timestamps, 100 ms apart. How much
higher depends on whether the relays renew that ratio on the same Sync, so the floor is worked out for the phases that they have.

${page.plot('garner2006-floor', {
  title: 'Garner 2006: the deviation of TE, and its noise floor',
  x: HOP_AXIS,
  y: { label: 'Standard deviation (ns)' },
  series: presets.flatMap(({ name, hops }, colour) => [
    { label: name, colour, style: 'dots' as const, points: byHop(hops, (hop) => hop.sdNs) },
    { label: `Floor of ${name}`, colour, points: byHop(hops, (hop) => hop.floorNs) },
  ]),
})}`;
}
