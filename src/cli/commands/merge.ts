// `ptpemu merge`: joins the results of a study that was split into shards.
import type { Command } from 'commander';
import { mergeFailures } from '../../study/failures/failures.ts';
import { commonPlan, mergeShards } from '../../study/replications/merge.ts';
import { addOutputOptions } from '../options/result.ts';
import { printFailures } from '../print/failures.ts';
import type { ResultOptions } from '../print/result.ts';
import { printStudy } from '../print/study.ts';

export function define(command: Command): void {
  addOutputOptions(command)
    .argument('<dir...>', 'the --out folders of all the shards')
    .option('--out <dir>', 'write the whole study to this folder, which may be one of the shards')
    .action((dirs: string[], options: ResultOptions) => {
      const plan = commonPlan(dirs);
      if (plan.failures) printFailures(mergeFailures(plan, dirs, options.out), options);
      else printStudy(mergeShards(dirs, options.out), options);
    });
}
