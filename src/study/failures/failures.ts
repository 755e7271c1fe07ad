// Runs every single failure of a network as a study, or joins the shards of one, and ranks the cases.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkSimulable } from '../../hosts/sim/simulate.ts';
import { Plugins } from '../../plugins/registry.ts';
import { replaceFile, SUMMARY_FILE } from '../../results/files/files.ts';
import { noticeOnStderr } from '../../results/files/out-folder.ts';
import { limitsOf } from '../../results/limits/limits.ts';
import { describeShortOfCycle } from '../../results/limits/verdict.ts';
import { type Findings, seconds } from '../../results/summary.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { WRITTEN_FILE } from '../../scenario/load/as-written.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { refOf } from '../../scenario/names.ts';
import { stackTypes } from '../../scenario/schema/stack-types.ts';
import { formatS } from '../../support/text.ts';
import { RESULTS, worstResult } from '../../verdict/judge.ts';
import { buildsOf } from '../replications/builds.ts';
import { find } from '../replications/merge.ts';
import { planOf, type StudyPlan } from '../replications/plan.ts';
import { runJobs, type StudyOptions } from '../replications/run-study.ts';
import { StudyStore } from '../replications/store.ts';
import { timingOf } from '../replications/verdict.ts';
import { type Case, caseOf, casesOf, type Trial, trialOf } from './cases.ts';
import { conclusionOf } from './conclusion.ts';
import type { Failure } from './harm.ts';
import { judgeCase } from './outcome.ts';
import { replayOf } from './replay.ts';
import { type FailuresSummary, failureTitle, shareOfLimit } from './summary.ts';

const namedIn = ({ network }: Trial, failure: Failure) =>
  failure.type === 'cut'
    ? {
        type: failure.type,
        link: [refOf(failure.link[0], network.nodes), refOf(failure.link[1], network.nodes)] as const,
      }
    : { type: failure.type, node: refOf(failure.node, network.nodes) };

/** Gathers the verdicts. A case that it was never given is unknown. */
class Ranking {
  private readonly judged = new Map<Failure | undefined, ReturnType<typeof judgeCase>>();

  constructor(private readonly trial: Trial) {}

  add(each: Case, findings: Findings): void {
    this.judged.set(each.failure, judgeCase(each, this.trial.network, findings));
  }

  /** `given` are the words of a command line that load the scenario. */
  summary(given: readonly string[], extent: Pick<FailuresSummary, 'interrupted' | 'shard'>): FailuresSummary {
    const { trial } = this;
    const { scenario, network, plan } = trial;
    const limitsNs = limitsOf(scenario);
    const of = (failure?: Failure) => this.judged.get(failure) ?? judgeCase(caseOf(trial, failure), network, undefined);
    const ranked = trial.failures
      .flatMap((failure) => (failure ? { failure, ...of(failure) } : []))
      .map((each) => ({ ...each, share: shareOfLimit(each.outcome, { limitsNs }) ?? -1 }))
      .sort((a, b) => RESULTS.indexOf(a.outcome.result) - RESULTS.indexOf(b.outcome.result) || b.share - a.share);
    const intact = of().outcome;
    const failures = ranked.map(({ failure, outcome }) => ({ ...namedIn(trial, failure), ...outcome }));
    const result = worstResult([intact, ...failures].map((each) => each.result));
    const worst = ranked.find(({ verdict }) => verdict);
    const { settleS, durationS } = timingOf(network);
    const atS = seconds(trial.atNs);
    const { points: _, replications: __, failures: ___, ...versions } = plan;
    const shortOfCycle = worst?.verdict?.shortOfCycle;
    return {
      ...versions,
      mode: 'failures',
      result,
      conclusion: conclusionOf({ result, intact, failures, limitsNs, scenario }),
      ...(worst && {
        replay: replayOf(trial, caseOf(trial, worst.failure), given, worst.verdict?.result === worst.outcome.result),
      }),
      notes: [
        `Each failure comes at ${formatS(atS)} and lasts, and is judged from ${formatS(settleS)} to ${formatS(durationS)}, with seed ${scenario.seed}.`,
        ...(shortOfCycle ? [describeShortOfCycle(shortOfCycle)] : []),
        ...(plan.programs
          ? ['A replay needs the same builds of the stacks, and so any --program that the study had.']
          : []),
      ],
      ...{ ...extent, limitsNs, settleS, atS, durationS, intact, failures },
      nodes: network.nodes.map(({ id, name }) => ({ node: id, name })),
      scenario,
    };
  }
}

interface FailuresOptions extends Omit<StudyOptions, 'replications' | 'replicationsOnly'> {
  /** From the run's start. */
  readonly atNs: number;
  /** The one node to stop, or the ends of the one link to cut. */
  readonly only?: number[];
  /** The words of a command line that load the scenario, for the replay. */
  readonly given: readonly string[];
}

/** `scenario` has a duration and limits. After an abort this still resolves, with the cases that are missing unknown. */
export async function tryFailures(scenario: Scenario, options: FailuresOptions): Promise<FailuresSummary> {
  const { atNs, only, out, shard, programs, plugins = [] } = options;
  const network = compile(scenario);
  checkSimulable(network, (await Plugins.load(plugins)).methodsFor(network), programs);
  const builds = buildsOf(stackTypes(network), programs);
  const trial = trialOf({ ...planOf([{ set: [], scenario }], 1, plugins, builds), failures: { atNs, only } });
  const store = out === undefined ? undefined : new StudyStore(out, trial.plan);
  store?.open(noticeOnStderr);
  const own = trial.failures.filter((_, i) => !shard || i % shard.count === shard.index - 1);
  const titleOf = ({ failure }: Case) => `the case "${failure ? failureTitle(namedIn(trial, failure)) : 'intact'}"`;
  const ranking = new Ranking(trial);
  const work = { jobs: casesOf(trial, own), total: own.length, builds, store, titleOf };
  const isWhole = await runJobs(work, options, (each, findings) => ranking.add(each, findings));
  const summary = ranking.summary(options.given, { interrupted: !isWhole, shard: shard ?? null });
  store?.saveSummary(summary);
  return summary;
}

/** Joins the folders of shards with this plan. Cases that none of them has are unknown. */
export function mergeFailures(plan: StudyPlan, dirs: readonly string[], out: string | undefined): FailuresSummary {
  const trial = trialOf(plan);
  const stores = dirs.map((dir) => new StudyStore(dir, plan));
  const target = out === undefined ? undefined : new StudyStore(out, plan);
  target?.open(noticeOnStderr);
  const ranking = new Ranking(trial);
  let interrupted = false;
  for (const each of casesOf(trial, trial.failures)) {
    const found = find(stores, each);
    interrupted ||= !found;
    if (!found) continue;
    ranking.add(each, found.findings);
    target?.save(each, found.findings);
  }
  // A folder of results stands for its scenario. Of a plug-in it has only the file's name.
  const folder = out ?? dirs.find((dir) => existsSync(join(dir, SUMMARY_FILE))) ?? String(dirs[0]);
  const plugins = (plan.plugins ?? []).flatMap(({ name }) => ['--plugin', name]);
  const summary = ranking.summary([folder.replace(/^(?![./])/, './'), ...plugins], { interrupted, shard: null });
  target?.saveSummary(summary);
  const written = dirs.map((dir) => join(dir, WRITTEN_FILE)).find(existsSync);
  if (out !== undefined && written) replaceFile(join(out, WRITTEN_FILE), { copyOf: written });
  return summary;
}
