// The flags that choose and change a scenario, and its loading with warnings on stderr.
import type { Command } from 'commander';
import type { MethodKind } from '../../plugins/plugin.ts';
import { Plugins } from '../../plugins/registry.ts';
import { readPlugins } from '../../plugins/source.ts';
import { withLimits } from '../../results/limits/limits.ts';
import type { Limits } from '../../results/measures.ts';
import { scenarioWarnings } from '../../scenario/advice/warnings.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { DEFAULT_PRESET } from '../../scenario/files/presets.ts';
import { loadScenario, type Scenario, type ScenarioOverrides } from '../../scenario/load/load.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import { printable } from '../../support/text.ts';
import { warn } from '../print/result.ts';
import type { PluginOptions } from './plugin.ts';

/** `scenarios` are all that the command runs, and `kinds` the methods that it runs them with, if not every kind. */
export async function warnOfUnusedPlugins(
  { plugin }: PluginOptions,
  scenarios: readonly Scenario[],
  kinds?: readonly MethodKind[],
): Promise<void> {
  if (!plugin) return;
  const plugins = await Plugins.load(readPlugins(plugin));
  const networks = scenarios.map((scenario) => compile(scenario));
  for (const warning of plugins.warningsFor(networks, kinds)) warn(warning);
}

export type ScenarioOptions = ScenarioOverrides & { readonly limit?: Limits };

const wholeNumber = (flag: string) => (text: string) =>
  /^\s*\d+\s*$/.test(text) ? Number(text) : refuse(flag, mismatch('a whole number', text));

const time = (flag: string) => (text: string) => {
  parseDurationNs(text, flag);
  return text;
};

export function addScenarioOptions(command: Command): Command {
  return command
    .argument('[scenario]', `a preset, a YAML or JSON file, or a run's --out folder (default: ${DEFAULT_PRESET})`)
    .option('--hops <n>', 'the number of nodes after the grandmaster', wholeNumber('--hops'))
    .option('--seed <n>', 'decides every random draw', wholeNumber('--seed'))
    .option('--duration <time>', 'the model time to run for, such as 60s', time('--duration'))
    .option('--settle <time>', 'the time at the start to leave out of statistics', time('--settle'))
    .option(
      '--set <key=value>',
      'change a key, such as nodes.17.residence=12ms (may be repeated)',
      (setting: string, earlier: string[] = []) => [...earlier, setting],
    );
}

const told = new Set<string>();

/** A sweep loads its scenario once for each point, but says each thing once. */
function tell(text: string): void {
  if (!told.has(text)) process.stderr.write(`${printable(text)}\n`);
  told.add(text);
}

export function warnAbout(scenario: Scenario): Scenario {
  for (const warning of scenarioWarnings(scenario)) tell(`warning: ${warning}`);
  return scenario;
}

/**
 * The scenario of a command line, with its `--limit` flags. `more` are further assignments, as for `--set`. It says on
 * stderr what was read from each trace's file, and which keys have no effect.
 */
export function scenarioFromOptions(
  argument: string | undefined,
  options: ScenarioOptions,
  more: readonly string[] = [],
): Scenario {
  const scenario = loadScenario(
    argument,
    { ...options, set: [...(options.set ?? []), ...more] },
    (note) => tell(`note: ${note}`),
    (warning) => tell(`warning: ${warning}`),
  );
  return withLimits(warnAbout(scenario), options.limit);
}
