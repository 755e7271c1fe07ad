import { firstOrderSdNs } from '../experiments/drift-sum.ts';
import { followingErrorNs, sweepFilter } from '../experiments/loop.ts';
import { byHop, difference, figure, HOP_AXIS, type Page, table } from '../page.ts';
import { GARNER_HOPS, type GarnerCase, TOLERANCE } from '../reference.ts';
import { pooled, type Study } from '../replications.ts';
import type { Studies } from '../studies.ts';

const VARIANTS = { stated: 'as stated', zero: 'with no timestamp error' } as const;

type Results = { reference: GarnerCase; zeroStudy: Study } & Record<keyof typeof VARIANTS, ReturnType<typeof pooled>>;

const atHops = <Row>(cases: readonly Results[], row: (results: Results, hop: number, i: 0 | 1) => Row): Row[] =>
  cases.flatMap((results) => ([0, 1] as const).map((i) => row(results, GARNER_HOPS[i], i)));

const publishedTable = (page: Page, cases: readonly Results[]): string =>
  table(
    ['Case', 'Hop', 'Published', 'Ours, as stated', 'Difference', 'Ours, no timestamp error', 'Difference'],
    atHops(cases, ({ reference: { number, published }, stated, zero }, hop, i) => {
      const [statedNs, zeroNs] = [stated, zero].map((hops) => hops[hop - 1]?.filteredMaxAbsNs);
      return [
        ...[number, hop, published[i], figure(statedNs)],
        page.reproduce(`case ${number}, hop ${hop}`, statedNs, published[i], TOLERANCE.maximum),
        ...[figure(zeroNs), difference(zeroNs, published[i])],
      ];
    }),
  );

const referenceTable = (page: Page, cases: readonly Results[], variant: keyof typeof VARIANTS): string =>
  table(
    ['Case', 'Hop', 'Deviation', 'Reference', 'Difference', 'Filtered maximum', 'Reference', 'Difference'],
    atHops(cases, (results, hop, i) => {
      const { number, [variant]: theirs } = results.reference;
      const ours = results[variant][hop - 1];
      const what = `Garner 2020, case ${number} ${VARIANTS[variant]}, hop ${hop}`;
      return [
        ...[number, hop],
        ...page.compare(`${what}: deviation`, ours?.sdNs, theirs.sd[i], TOLERANCE.garnerSd(number)),
        ...page.compare(`${what}: filtered maximum`, ours?.meanFilteredMaxAbsNs, theirs.filtered[i], TOLERANCE.maximum),
      ];
    }),
  );

/** The one deviation that misses, by a formula that runs no protocol: for our seeds, and for many. */
function causeOfMiss(cases: readonly Results[]): string {
  const { stated, zeroStudy } = cases[4] as Results;
  const formulaNs = (seeds: number) =>
    figure(firstOrderSdNs(zeroStudy.scenario, seeds, 64, stated[63]?.sdNs ?? Number.NaN));
  return `Case 5 at hop 64 misses because few seeds are drawn. TE there is mostly a weighted sum of the nodes' drifts, whose size
is random and changes only over some 1000 s. That sum, worked out with no protocol code, is ${formulaNs(zeroStudy.replications)} ns for our seeds and
${formulaNs(300)} ns for 300. The reference has 10 to 20 seeds, and varies likewise.`;
}

const plotOf = (page: Page, cases: readonly Results[], variant: keyof typeof VARIANTS): string =>
  page.plot(`garner2020-${variant}`, {
    title: `Garner 2020 ${VARIANTS[variant]}. Dots are the published values.`,
    x: HOP_AXIS,
    y: { label: 'Largest filtered TE (ns)', scale: 'log' },
    series: cases.flatMap(({ reference: { number, published }, [variant]: hops }, colour) => [
      { label: `Case ${number}`, colour, points: byHop(hops, (hop) => hop.filteredMaxAbsNs) },
      { style: 'dots' as const, colour, points: ([0, 1] as const).map((i) => [GARNER_HOPS[i], published[i]] as const) },
    ]),
  });

async function closedForms(page: Page): Promise<string> {
  const row = (what: string, printed: number[], ours: number, expected: number) => [
    what,
    printed.map((value) => `${value} (${page.reproduce(what, ours, value, TOLERANCE.closedForm)})`).join(' and '),
    ...page.compare(`Garner 2020, ${what}`, ours, expected, TOLERANCE.closedForm),
  ];
  const asRun = sweepFilter({ kpKo: 21.53, kiKo: 249 });
  const intended = sweepFilter({ kpKo: 11, kiKo: 65 });
  const oneHertz = sweepFilter({ kpKo: 4.23, kiKo: 9.62 });
  return table(
    ['', 'Published (our difference)', 'Ours', 'Closed form', 'Difference'],
    [
      row('Error of a KiKo 65 loop on a drifting grandmaster (ns)', [46.2], await followingErrorNs(), 46.2),
      row('KpKo 21.53, KiKo 249: bandwidth (Hz)', [5.089], asRun.bandwidthHz, 5.089),
      row('KpKo 21.53, KiKo 249: peaking (dB)', [1.288], asRun.peakingDb, 2.2),
      row('KpKo 11, KiKo 65: bandwidth (Hz)', [1.33, 2.6], intended.bandwidthHz, 2.6),
      row('KpKo 11, KiKo 65: peaking (dB)', [1.288], intended.peakingDb, 2.2),
      row('The filter of `iec60802`: bandwidth (Hz)', [], oneHertz.bandwidthHz, 1),
      row('The filter of `iec60802`: peaking (dB)', [], oneHertz.peakingDb, 2.2),
    ],
  );
}

export async function garner2020(page: Page, cache: string, { garner }: Studies): Promise<string> {
  const cases = garner.map(({ reference, stated, zero }) => ({
    reference,
    stated: pooled(cache, stated),
    zero: pooled(cache, zero),
    zeroStudy: zero,
  }));
  return `## Garner 2020

Garner, "New Simulation Results for Time Error Performance for Transport over an IEC/IEEE 60802 Network Based on Updated
Assumptions", 2020. Presets: \`garner2020-case1\` to \`garner2020-case6\`.

The published value is the largest filtered TE in 300 replications of 1050 s, the first 50 s left out. Ours is the
largest in ${garner[0]?.stated.replications} as stated, and in ${garner[0]?.zero.replications} with no timestamp error.

${publishedTable(page, cases)}

**The published maxima are 3.5 to 20 times lower than the paper's stated assumptions give.** Each hop adds two timestamp
errors of ±8 ns, so hop 99 has a deviation of 8 √198 = 113 ns before any other error. Case 4 is published with a maximum of 100 ns. Cases 1 to 3
suffer more, as their NRR comes from timestamps only 31.25 ms apart. The presets follow the stated assumptions, and
\`--set timestampError=0ns\` gives the second variant, which is of the published size. It does not match case by case. The
paper's values are approximate and come from more replications, and it gives neither the window of its NRR nor the
filter's input between Syncs. Case 6 is unstable, so at its far end any such detail is multiplied many times.

${plotOf(page, cases, 'stated')}

${plotOf(page, cases, 'zero')}

For all 300 replications of a case, with the 0.95 quantile and its confidence interval:

\`\`\`sh
ptpemu simulate garner2020-case1 --replications 300 --sweep 'timestampError={choice: [-8ns, 8ns]},0ns' --out runs/case1
\`\`\`

### As stated, against the reference

${referenceTable(page, cases, 'stated')}

### With no timestamp error, against the reference

${referenceTable(page, cases, 'zero')}

${causeOfMiss(cases)}

### Closed forms

The error is that of a node's steered clock in a simulation. Bandwidth and peaking come from driving the filter with
sines. The paper's 1.288 is a factor, which is 2.2 dB, and its own formula gives 2.6 Hz where it prints 1.33 Hz. It states
KpKo 11 beside KiKo 249, but its damping and its 5.089 Hz need 21.53, which the presets use.

${await closedForms(page)}`;
}
