// Decides whether an error budget uses Monte Carlo or simulation, and how many runs.
import { checkSimulable, withDefaultDuration } from '../../hosts/sim/simulate.ts';
import type { Plugins } from '../../plugins/registry.ts';
import { limitsOf } from '../../results/limits/limits.ts';
import { TICKS_NOTE, ticksKeepStep } from '../../results/statistics/ticks.ts';
import { seconds } from '../../results/summary.ts';
import { oscillatorCycleNs } from '../../results/time-scales.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { InputError } from '../../support/errors.ts';
import { refuse } from '../../support/refusal.ts';
import { formatS } from '../../support/text.ts';
import { requireNoStacks } from '../assumptions.ts';
import { checkMonteCarlo } from '../montecarlo/monte-carlo.ts';
import { canBeToldDelays } from '../trace.ts';
import { describeDraws, drawnOnce, WANTED_DRAWS } from './drawn-once.ts';
import { affordableNs, defaultReplications, defaultRuns } from './sampler.ts';
import { type BudgetSummary, OTHER_MEASURES } from './summary.ts';

export interface Choices {
  /** By default, the furthest. */
  readonly hop?: number;
  /** Monte Carlo runs for each variant. */
  readonly runs?: number;
  /** Simulates this many seeds for each variant, even where Monte Carlo applies. */
  readonly replications?: number;
  /** Simulates for the scenario's whole duration, however long that takes. */
  readonly wholeDuration?: boolean;
}

export interface BudgetSetup extends Pick<BudgetSummary, 'method' | 'runs' | 'notes'> {
  readonly network: Network;
  /** Whether a limit rests on simulation: with that method, or on a measure other than TE. */
  readonly judgesSimulation: boolean;
  /** The simulations of the network as it is. */
  readonly replications: number;
}

/** Why Monte Carlo cannot model this network, or undefined if it can. */
export function whyNotMonteCarlo(scenario: Scenario, network: Network, plugins: Plugins): InputError | undefined {
  try {
    checkMonteCarlo(scenario, network, plugins);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Chooses the method and the amount of work. */
export function setUp(scenario: Scenario, choices: Choices, plugins: Plugins): BudgetSetup {
  const steady = { ...compile(withDefaultDuration(scenario)), faults: [] };
  requireNoStacks(steady, 'a budget');
  if (limitsOf(scenario).absolute !== undefined)
    refuse(
      'limits.absolute',
      'a budget is of errors against the grandmaster. Leave that limit out, or use `ptpemu simulate`',
    );
  checkSimulable(steady, plugins.methodsFor(steady));
  if (steady.nodes.filter(keepsTime).length < 2) refuse('hops', 'a budget needs a node that receives the time');
  const obstacle = whyNotMonteCarlo(scenario, steady, plugins);
  if (choices.runs !== undefined && choices.replications !== undefined)
    refuse('--runs', 'give either it or --replications');
  if (choices.runs !== undefined && obstacle)
    refuse('--runs', `use --replications, as this scenario must be simulated (${obstacle.message.split('. ')[0]})`);
  const simulated = obstacle !== undefined || choices.replications !== undefined;
  const judgesSimulation = simulated || OTHER_MEASURES.some((measure) => limitsOf(scenario)[measure] !== undefined);
  // Where each seed gives only one sample of a lasting error, many short simulations tell more than a long one.
  const sharers = judgesSimulation && drawnOnce(steady) ? Math.min(WANTED_DRAWS, choices.replications ?? Infinity) : 1;
  const network = choices.wholeDuration ? steady : { ...steady, durationNs: affordableNs(steady, sharers) };
  const replications = judgesSimulation ? (choices.replications ?? defaultReplications(network)) : 1;
  const drawn = simulated && drawnOnce(network);
  const judgedNs = network.durationNs === undefined ? 0 : network.durationNs - network.settleNs;
  const cycleNs = oscillatorCycleNs(network);
  return {
    network,
    judgesSimulation,
    replications,
    method: simulated ? 'simulation' : 'montecarlo',
    runs: simulated ? replications : (choices.runs ?? defaultRuns(network)),
    notes: [
      scenario.faults.length > 0 && "A budget is of the steady state, so the scenario's faults are left out.",
      network.domains.length > 1 &&
        `The tables are of ${network.hotStandby ? 'the domain that the node selects' : `domain ${network.domains[0]?.number} alone`}. Another may take longer paths, and have a larger error.`,
      drawn && describeDraws(drawn, replications),
      !canBeToldDelays(network) &&
        'Errors of the measured delay count under the sources that cause them, as these nodes cannot be told the true one.',
      judgesSimulation &&
        judgedNs < cycleNs &&
        `The ${formatS(seconds(judgedNs))} judged are too short to cover the oscillators' cycle of ${formatS(seconds(cycleNs))}. A longer --duration would.`,
      ticksKeepStep(network) && TICKS_NOTE,
    ].filter((note) => typeof note === 'string'),
  };
}
