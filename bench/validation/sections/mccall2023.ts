import { loadScenario } from '../../../src/scenario/load/load.ts';
import { monteCarlo } from '../../../src/study/montecarlo/monte-carlo.ts';
import { byHop, difference, figure, HOP_AXIS, type Page, table } from '../page.ts';
import { MCCALL, TOLERANCE } from '../reference.ts';
import { pooled, replication, type Study } from '../replications.ts';
import type { Studies } from '../studies.ts';

export async function mccall2023(
  page: Page,
  cache: string,
  { mccall, monteCarloRuns: runs }: Studies,
): Promise<string> {
  const tracked = pooled(cache, mccall.tracked);
  const untracked = pooled(cache, mccall.untracked);
  const noiseless = pooled(cache, mccall.noiselessTracked);
  const noiselessUntracked = pooled(cache, mccall.noiselessUntracked);
  const { hops: simplified } = await monteCarlo(mccall.tracked.scenario, { runs });
  const exactForms = { driftForms: 'exact', rateAccumulation: 'multiply' };
  const { hops: exact } = await monteCarlo(loadScenario({ ...mccall.tracked.scenario, ...exactForms }), { runs });
  const row = (what: string, ours: number | null | undefined, theirs: number, tolerance: number) => [
    what,
    ...page.compare(`McCall 2023, ${what}`, ours, theirs, tolerance),
  ];
  const { mccallSd, maximum } = TOLERANCE;
  const rows = [
    ...MCCALL.hops.flatMap((hop, i) => [
      row(`Hop ${hop}: deviation`, tracked[hop - 1]?.sdNs, MCCALL.sd[i] as number, mccallSd),
      row(`Hop ${hop}: maximum`, tracked[hop - 1]?.meanMaxAbsNs, MCCALL.maxAbs[i] as number, maximum),
      row(
        `Hop ${hop}: filtered maximum`,
        tracked[hop - 1]?.meanFilteredMaxAbsNs,
        MCCALL.filtered[i] as number,
        maximum,
      ),
    ]),
    row('Hop 100, untracked: deviation', untracked[99]?.sdNs, MCCALL.untracked.sd, mccallSd),
    row('Hop 100, untracked: maximum', untracked[99]?.meanMaxAbsNs, MCCALL.untracked.maxAbs, maximum),
    row(
      'Hop 100, untracked: filtered maximum',
      untracked[99]?.meanFilteredMaxAbsNs,
      MCCALL.untracked.filtered,
      maximum,
    ),
    row('Hop 100, exact timestamps: deviation', noiseless[99]?.sdNs, MCCALL.noiselessSd.tracked, mccallSd),
    row(
      'Hop 100, exact timestamps, untracked: deviation',
      noiselessUntracked[99]?.sdNs,
      MCCALL.noiselessSd.untracked,
      mccallSd,
    ),
  ];
  const clockErrorNs = (study: Study, hop: number) => {
    const { replications } = study;
    const maximaNs = Array.from(
      { length: replications },
      (_, i) => replication(cache, study, i)[hop - 1]?.clockErrorMaxAbsNs,
    );
    return maximaNs.reduce<number>((sum, ns) => sum + (ns ?? Number.NaN), 0) / replications;
  };
  const servoRows = (
    [
      ['pi', mccall.pi],
      ['feed-forward', mccall.feedForward],
    ] as const
  ).flatMap(([type, study]) =>
    MCCALL.hops.map((hop, i) =>
      row(`Hop ${hop}: \`${type}\``, clockErrorNs(study, hop), MCCALL.clockError[type][i] as number, TOLERANCE.servo),
    ),
  );
  const last = tracked[99];
  const worstNs = Math.max(...tracked.map(({ maxAbsNs }) => maxAbsNs ?? Infinity));

  return `## McCall 2023

McCall, "60802 Time Sync - Monte Carlo and Time Series Simulation Configuration Including NRR and RR Drift Tracking &
Error Compensation", version 3, 2023. Preset: \`iec60802\`.

The paper publishes no results, only the objective of 1000 ns over 100 hops. In ${mccall.tracked.replications} replications of 360 s, the first
50 s left out, the largest TE at any hop is ${page.check('McCall 2023, the objective', worstNs < 1000, `${figure(worstNs)} ns`, page.printed)} (${difference(worstNs, 1000)} from the objective). At hop 100 the largest
filtered TE is ${figure(last?.filteredMaxAbsNs)} ns, and the mean TE is ${figure(last?.meanNs)} ns.

${table(['', 'Ours', 'Reference', 'Difference'], rows)}

Untracked is \`--set driftTracking=false\`. Exact timestamps are \`--set timestampError=0ns --set timestampGranularity=0ns\`
(replications: ${mccall.noiselessTracked.replications}). What they leave with drift tracking comes from the corners of the temperature cycle, where the
drift jumps.

${page.plot('mccall-deviation', {
  title: 'iec60802: the deviation of TE along the chain',
  x: HOP_AXIS,
  y: { label: 'Standard deviation (ns)' },
  series: [
    { label: 'Drift tracking', points: byHop(tracked, (hop) => hop.sdNs) },
    { label: 'Untracked', points: byHop(untracked, (hop) => hop.sdNs) },
    { label: 'Drift tracking, exact timestamps', points: byHop(noiseless, (hop) => hop.sdNs) },
    { label: 'Monte Carlo', style: 'dashed', points: byHop(simplified, (hop) => hop.sdNs) },
    {
      ...{ label: 'Reference', style: 'dots', colour: 'muted' },
      points: [
        ...MCCALL.hops.map((hop, i) => [hop, MCCALL.sd[i] as number] as const),
        [100, MCCALL.untracked.sd],
        [100, MCCALL.noiselessSd.tracked],
      ],
    },
  ],
})}

### The end station's servo

A replication's largest clock error, with the PI loop alone and with the feed-forward of section 8.4. Ours is the mean of seeds 1
to ${mccall.pi.replications}, each of 360 s with the first 50 s left out, and the reference is a mean of 60. One replication's maximum varies by about
15%, and the tolerance is 15%.

${table(['', 'Ours', 'Reference', 'Difference'], servoRows)}

### Monte Carlo against the time series

The deviation of TE in ${runs.toLocaleString('en')} [Monte Carlo](reference/methods.md#monte-carlo-runs) runs. The last column has the same draws, with the exact forms
of section 8.1 and multiplied ratios.

${table(
  ['Hop', 'Monte Carlo', 'Time series', 'Difference', 'Exact forms'],
  MCCALL.hops.map((hop) => [
    hop,
    ...page.compare(
      `Monte Carlo, hop ${hop}`,
      simplified[hop - 1]?.sdNs,
      Number(figure(tracked[hop - 1]?.sdNs)),
      TOLERANCE.monteCarlo,
    ),
    figure(exact[hop - 1]?.sdNs),
  ]),
)}`;
}
