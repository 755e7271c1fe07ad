import { InputError } from '../../errors.ts';
import { checkSimulable, withDefaultDuration } from '../../hosts/sim/simulate.ts';
import type { Plugins } from '../../plugins/registry.ts';
import { mismatch, refuse } from '../../refusal.ts';
import { seconds } from '../../results/summary.ts';
import { formatS } from '../../results/text.ts';
import { TICKS_NOTE, ticksKeepStep } from '../../results/ticks.ts';
import { oscillatorCycleNs } from '../../results/time-scales.ts';
import { compile } from '../../scenario/compile.ts';
import type { Scenario } from '../../scenario/load.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { checkMonteCarlo } from '../montecarlo/monte-carlo.ts';
import { canBeToldDelays } from '../true-delays.ts';
import { affordableNs, defaultReplications, defaultRuns } from './sampler.ts';
import type { BudgetSummary } from './summary.ts';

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

export interface Setup extends Pick<BudgetSummary, 'method' | 'runs' | 'notes'> {
  readonly network: Network;
  readonly node: NodeConfig;
  /** The node half as far from the grandmaster, if there is one. */
  readonly halfway: NodeConfig | undefined;
}

/** Undefined if Monte Carlo applies. */
export function whyNotMonteCarlo(network: Network, plugins: Plugins): InputError | undefined {
  try {
    checkMonteCarlo(network, plugins);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Chooses the node, the method and the amount of work. */
export function setUp(scenario: Scenario, choices: Choices, plugins: Plugins): Setup {
  const steady = { ...compile(withDefaultDuration(scenario)), faults: [] };
  const network = choices.wholeDuration ? steady : { ...steady, durationNs: affordableNs(steady) };
  checkSimulable(network, plugins.methodsFor(network));
  const followers = network.nodes.filter((node) => node.hop > 0 && keepsTime(node));
  const furthest = Math.max(0, ...followers.map(({ hop }) => hop));
  if (furthest === 0) refuse('hops', 'a budget needs a node that receives the time');
  const { hop = furthest } = choices;
  const nodeAt = (wanted: number) => followers.findLast((node) => node.hop === wanted);
  const node = nodeAt(hop) ?? refuse('--at-hop', mismatch(`the hop of a node that keeps time, up to ${furthest}`, hop));

  const obstacle = whyNotMonteCarlo(network, plugins);
  if (choices.runs !== undefined && choices.replications !== undefined)
    refuse('--runs', 'give either it or --replications');
  if (choices.runs !== undefined && obstacle)
    refuse('--runs', `use --replications, as this scenario must be simulated (${obstacle.message.split('. ')[0]})`);
  const simulated = obstacle !== undefined || choices.replications !== undefined;
  const judgedNs = network.durationNs === undefined ? 0 : network.durationNs - network.settleNs;
  const cycleNs = oscillatorCycleNs(network);
  return {
    network,
    node,
    halfway: hop > 1 ? nodeAt(Math.ceil(hop / 2)) : undefined,
    method: simulated ? 'simulation' : 'montecarlo',
    runs: simulated ? (choices.replications ?? defaultReplications(network)) : (choices.runs ?? defaultRuns(network)),
    notes: [
      scenario.faults.length > 0 && "A budget is of the steady state, so the scenario's faults are left out.",
      network.domains.length > 1 &&
        `This is domain ${network.domains[0]?.number} alone. Another may take longer paths, and have a larger error.`,
      !canBeToldDelays(network) &&
        'Errors of the measured delay count under the sources that cause them, as these nodes cannot be told the true one.',
      simulated &&
        judgedNs < cycleNs &&
        `The ${formatS(seconds(judgedNs))} judged are too short to cover the oscillators' cycle of ${formatS(seconds(cycleNs))}. A longer --duration would.`,
      ticksKeepStep(network) && TICKS_NOTE,
    ].filter((note) => note !== false),
  };
}
