// Regenerates docs/validation.md and its plots. Exits with 1 if a value misses its tolerance.
import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { countOption } from '../../src/cli/study-options.ts';
import { packagePath } from '../../src/package-path.ts';
import { MAX_REPLICATIONS } from '../../src/study/plan.ts';
import { Page } from './page.ts';
import { currentCache, fillCache } from './replications.ts';
import { coelho } from './sections/coelho.ts';
import { garner2006 } from './sections/garner2006.ts';
import { garner2020 } from './sections/garner2020.ts';
import { mccall2023 } from './sections/mccall2023.ts';
import { scheiterer2008 } from './sections/scheiterer2008.ts';
import { studiesFor } from './studies.ts';

const options = new Command('npm run validate --')
  .option('--replications <n>', 'of each Garner case', countOption('--replications', MAX_REPLICATIONS), 10)
  .option('--cache <dir>', 'use the replications and the simulator of an earlier source, to redo only text and plots')
  .parse()
  .opts<{ replications: number; cache?: string }>();

const studies = studiesFor(options.replications);
const cache = options.cache ?? (await currentCache());
process.stderr.write(`Replications are kept in ${cache}\n`);
await fillCache(cache, studies.all);

const page = new Page();
const sections = [
  await mccall2023(page, cache, studies),
  await garner2020(page, cache, studies),
  await scheiterer2008(page, cache, studies),
  await coelho(page),
  await garner2006(page),
];
const { checks, misses } = page;
const outcome =
  misses.length === 0
    ? `All ${checks} checks are within their tolerances.`
    : `${checks - misses.length} of ${checks} checks are within their tolerances. The others are in bold:\n\n${misses.map((miss) => `- ${miss}`).join('\n')}`;

const introduction = `# Validation

ptpemu's results beside those of the five publications that it implements. Values are in ns unless a unit is given.

\`npm run validate\` writes this page and its plots, from bench/validation. This copy has \`--replications ${options.replications}\`, the number
for each Garner case as stated, from seed 1. With no timestamp error there are twice as many.
\`--replications 300\` gives the paper's number. Finished replications are kept in
runs/validation until the simulator's code changes, so an interrupted run resumes. Short versions run with the tests, in
test/models.

| Term | Meaning |
| --- | --- |
| Published | What the publication prints. |
| Reference | The result of a separate implementation, written from the publication's equations with the same choices where it is silent. Only its figures are in this repository, in bench/validation/reference.ts. |
| Deviation | The standard deviation of TE over all replications. Its tolerance is 10% for McCall, 15% for Garner and Monte Carlo, and 25% for Garner's case 6. |
| Maximum | A replication's max abs TE, averaged over the replications. Its tolerance is 25%, and 30% for Scheiterer et al. |
| Closed form | A value from an equation. Its tolerance is 2%, and 5% for a noise floor. |

${outcome}`;

writeFileSync(packagePath('docs', 'validation.md'), `${[introduction, ...sections].join('\n\n')}\n`);
process.stdout.write(`${outcome}\n`);
process.exitCode = misses.length === 0 ? 0 : 1;
