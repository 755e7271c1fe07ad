// The kinds of results that a report takes, by the `mode` of their JSON. A new kind is one row.
import { readVersioned } from '../../results/files/read-versioned.ts';
import { budgetSchema } from '../../study/budget/summary.ts';
import { monteCarloSchema, monteCarloSweepSchema } from '../../study/montecarlo/schema.ts';

import { benchInput } from './bench/bench-input.ts';

import { failuresInput } from './failures/failures-section.ts';

import { budgetSection } from './runs/budget-section.ts';
import { loadEntries } from './runs/entries.ts';
import { monteCarloInput } from './runs/montecarlo-section.ts';
import { runInput } from './runs/run-section.ts';
import type { Input, Source } from './section.ts';

type Kind = (source: Source) => Input | Promise<Input>;

const runs: Kind = async ({ path, label, options, withOffset }) =>
  runInput(label, await loadEntries(path, options, label), withOffset);

export const KINDS: Readonly<Record<string, Kind>> = {
  budget: ({ path, label, options }) => ({
    label,
    sections: [budgetSection(label, readVersioned(path, budgetSchema), options.limits)],
  }),
  characterize: benchInput,
  'characterize-several': benchInput,
  failures: failuresInput,
  montecarlo: ({ path, label, options }) =>
    monteCarloInput(label, readVersioned(path, monteCarloSchema), options.limits),
  'montecarlo-sweep': ({ path, label, options }) =>
    monteCarloInput(label, readVersioned(path, monteCarloSweepSchema), options.limits),
  run: runs,
  simulate: runs,
  study: runs,
  sweep: runs,
};
