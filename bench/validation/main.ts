// Regenerates docs/validation.md and its plots. Exits with 1 if a check against a reference misses its tolerance.
import { readFileSync, writeFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { MAX_REPLICATIONS } from '../../src/scenario/limits.ts';
import { packagePath } from '../../src/support/package-path.ts';
import { parseWhole } from '../../src/support/refusal.ts';
import { Page, type Tally, table } from './page.ts';
import { currentCache, fillCache } from './replications.ts';
import { coelho } from './sections/coelho.ts';
import { garner2006 } from './sections/garner2006.ts';
import { garner2020 } from './sections/garner2020.ts';
import { linuxptp } from './sections/linuxptp.ts';
import { mccall2023 } from './sections/mccall2023.ts';
import { scheiterer2008 } from './sections/scheiterer2008.ts';
import { studiesFor } from './studies.ts';

const SECTIONS = { mccall2023, garner2020, scheiterer2008, coelho, garner2006, linuxptp };
const names = Object.keys(SECTIONS);
const pagePath = packagePath('docs', 'validation.md');
const talliesPath = packagePath('docs', 'validation', 'tallies.json');

const options = new Command('npm run validate --')
  .option(
    '--replications <n>',
    'of each Garner case',
    (text) => parseWhole(text, '--replications', 1, MAX_REPLICATIONS),
    10,
  )
  .option('--cache <dir>', 'use the replications and the simulator of an earlier source, to redo only text and plots')
  .addOption(new Option('--only <section...>', 'redo these sections, and keep the others').choices(names))
  .parse()
  .opts<{ replications: number; cache?: string; only?: string[] }>();

const studies = studiesFor(options.replications);
const chosen = options.only ?? names;
const cache = options.cache ?? (await currentCache());
process.stderr.write(`Replications are kept in ${cache}\n`);
await fillCache(
  cache,
  chosen.flatMap((name) => studies.bySection[name] ?? []),
);

const [, ...sections] = readFileSync(pagePath, 'utf8')
  .trimEnd()
  .split(/\n\n(?=## )/);
const tallies: Record<'checks' | 'printed', Tally>[] = JSON.parse(readFileSync(talliesPath, 'utf8'));
for (const [index, [name, write]] of Object.entries(SECTIONS).entries()) {
  if (!chosen.includes(name)) continue;
  const page = new Page();
  sections[index] = await write(page, cache, studies);
  tallies[index] = { checks: page.checks, printed: page.printed };
}

function score(counted: readonly Tally[]): string {
  const total = counted.reduce((sum, tally) => sum + tally.total, 0);
  return total === 0 ? 'none' : `${total - counted.flatMap((tally) => tally.misses).length} of ${total}`;
}

const scores = (of: typeof tallies) => [score(of.map(({ checks }) => checks)), score(of.map(({ printed }) => printed))];
const misses = tallies.flatMap(({ checks }) => checks.misses);
const outcome = `${table(
  ['Source', 'Checks against a reference or closed form that pass', 'Printed results that are reproduced'],
  [
    ...tallies.map((tally, index) => [/^## (.*)/.exec(sections[index] ?? '')?.[1] ?? '', ...scores([tally])]),
    ['All', ...scores(tallies)],
  ],
)}

The first count says whether ptpemu implements the equations rightly. The second says whether the publications' own
results come out. **None of Garner's twelve maxima of 2020 does: they are 3.5 to 20 times lower than his stated assumptions
give**, here and in the reference alike. Three more of his figures are misprints. Every miss is in bold below.
${misses.map((miss) => `\n- Fails its check: ${miss}`).join('')}`.trimEnd();

const introduction = `# Validation

ptpemu's results beside those of the five publications that it implements, and of a real ptp4l. Values are in ns unless a unit is given.

${outcome}

\`npm run validate\` writes this page and its plots, from bench/validation. This copy has \`--replications ${options.replications}\`, the number
for each Garner case as stated, from seed 1. With no timestamp error there are twice as many.
\`--replications 300\` gives the paper's number, and \`--only\` redoes some sections. Finished replications are kept in
runs/validation until the simulator's code changes, so an interrupted run resumes. Short versions run with the tests, in
test/models and test/stack.

| Term | Meaning |
| --- | --- |
| Published | What the publication prints. It counts as reproduced if the stated assumptions give it within the tolerance of its kind. |
| Reference | The result of a separate implementation, written from the publication's equations with the same choices where it is silent. Only its figures are in this repository, in bench/validation/reference.ts. |
| Deviation | The standard deviation of TE over all replications. Its tolerance is 10% for McCall, 15% for Garner and Monte Carlo, and 25% for Garner's case 6. |
| Maximum | A replication's max abs TE, averaged over the replications. Its tolerance is 25%, and 30% for Scheiterer et al. |
| Closed form | A value from an equation. Its tolerance is 2%, and 5% for a noise floor. |`;

writeFileSync(talliesPath, `${JSON.stringify(tallies, null, 2)}\n`);
writeFileSync(pagePath, `${[introduction, ...sections].join('\n\n')}\n`);
process.stdout.write(`${outcome}\n`);
process.exitCode = misses.length === 0 ? 0 : 1;
