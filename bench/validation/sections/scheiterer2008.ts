import { besideFormula, NO_AVERAGING } from '../experiments/heating.ts';
import { byHop, figure, HOP_AXIS, type Page, table } from '../page.ts';
import { TOLERANCE } from '../reference.ts';
import { pooled } from '../replications.ts';
import { record } from '../samples.ts';
import type { Studies } from '../studies.ts';

async function historyPlot(page: Page, size: string, names: readonly string[]): Promise<string> {
  const series = [];
  for (const name of names) {
    const samples = (await record({ extends: `scheiterer2008-${name}` }))(49, 15).filter((_, i) => i % 3 === 0);
    series.push({ label: name, style: 'thin' as const, points: samples.map((s) => [s.timeNs / 1e9, s.teNs] as const) });
  }
  return page.plot(`scheiterer-${size}`, {
    title: 'Scheiterer et al. 2008: TE at hop 49, every third Sync',
    x: { label: 'Time (s)', range: [15, 60] },
    y: { label: 'TE (ns)' },
    marks: [{ from: 20, to: 40, label: 'heating', detail: 'Heating, from 20 s to 40 s' }],
    series,
  });
}

export async function scheiterer2008(page: Page, cache: string, { scheiterer }: Studies): Promise<string> {
  const results = scheiterer.map((entry) => ({
    ...entry,
    maxNs: pooled(cache, entry.study)[48]?.meanMaxAbsNs,
    exactNs: pooled(cache, entry.exact)[48]?.meanMaxAbsNs,
  }));
  const ratioRow = (what: string, name: string, published?: number) => {
    const [ours, exact] = (['maxNs', 'exactNs'] as const).map((key) => {
      const of = (heated: string) => results.find((entry) => entry.name === heated)?.[key] ?? Number.NaN;
      return of('master') / of(name);
    });
    const verdict = published ? page.reproduce(what, ours, published, TOLERANCE.scheiterer) : '';
    return [what, published ?? '"benign"', figure(ours), verdict, figure(exact)];
  };
  const [heated] = await besideFormula({ extends: 'scheiterer2008-first', hops: 1, ...NO_AVERAGING });
  const consecutive = await besideFormula({ extends: 'scheiterer2008-all', hops: 5, ...NO_AVERAGING });
  const averaged = await besideFormula({ extends: 'scheiterer2008-all', linkDelayFilter: { window: 1 } });
  const row = (what: string, ours: number | undefined, formulaNs: number | null) => [
    what,
    ...page.compare(`Scheiterer et al. 2008, ${what}`, ours, formulaNs ?? Number.NaN, TOLERANCE.closedForm),
  ];

  return `## Scheiterer et al. 2008

Scheiterer, Na, Obradovic, Steindl and Goetz, "Synchronization Performance of the Precision Time Protocol in the Face of
Slave Clock Frequency Drift", 2008. Presets: \`scheiterer2008-first\`, \`-two\`, \`-all\`, \`-master\` and \`-random\`. The paper's
error is master minus estimate, so it has the opposite sign to TE.

The maximum at hop 49, from 19 s to 60 s. The presets' clocks tick at the paper's 100 MHz. The reference has exact
timestamps, so it is compared with \`--set timestampGranularity=0ns\`.

${table(
  ['Heated', 'Replications', 'Preset', 'Exact timestamps', 'Reference', 'Difference'],
  results.map(({ name, study, referenceNs, maxNs, exactNs }) => [
    ...[name, study.replications, figure(maxNs)],
    ...page.compare(`Scheiterer et al. 2008, ${name}`, exactNs, referenceNs, TOLERANCE.scheiterer),
  ]),
)}

The reference ignores the bunching of Syncs, which is strong here. Start-up matters too: the mean of 8 link delays, one
every 8 s, is still filling when the ramp comes. The paper's text gives its results as ratios:

${table(
  ['The error of a heated grandmaster, over that of', 'Published', 'Preset', 'Difference', 'Exact timestamps'],
  [
    ratioRow('the first node heated', 'first', 10),
    ratioRow('the first two', 'two', 10),
    ratioRow('all nodes', 'all', 1),
    ratioRow('random gradients', 'random'),
  ],
)}

The first two ratios depend on three things that the paper does not give: the size of its jitter, the responder's delay,
and its way of averaging the rate ratio. The presets take no jitter beyond the tick, 10 ms, and the mean of 7 ratios of 7
Syncs each.

${await historyPlot(page, 'large', ['all', 'master', 'random'])}

${await historyPlot(page, 'small', ['two', 'first'])}

### The analytic formula

\`ptpemu simulate scheiterer2008-all --analytic\` prints equation 29 beside a run (see [Monte Carlo](reference/methods.md#scheiterers-formula)).
Here it stands beside the mean TE from 36.1 s to 40 s, with exact timestamps and no averaging of rate ratio or link
delay, as the equation assumes.

${table(
  ['', 'Ours', 'Equation', 'Difference'],
  [
    row('Node 1 heated: hop 1', heated?.runNs, 60),
    ...consecutive.map(({ hop, runNs, teNs }) => row(`All heated: hop ${hop}`, runNs, teNs)),
  ],
)}

A long chain with no averaging is unstable, which a first-order equation cannot show. With the presets' averaged rate ratio
the chain follows the equation once the ratio's age, 0.88 s, replaces half a Sync interval:

${page.plot('scheiterer-formula', {
  title: 'All nodes heated, with no averaging of the link delay',
  x: HOP_AXIS,
  y: { label: 'Mean TE late in the ramp (ns)' },
  series: [
    { label: 'Simulated', style: 'dots', points: byHop(averaged, (hop) => hop.runNs) },
    { label: "Equation 29 with the rate's age", points: byHop(averaged, (hop) => hop.averagedTeNs) },
    { label: 'Equation 29', style: 'dashed', points: byHop(averaged, (hop) => hop.teNs) },
  ],
})}`;
}
