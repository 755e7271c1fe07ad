import type { MethodKind } from '../plugins/plugin.ts';
import { Plugins } from '../plugins/registry.ts';
import { readPlugins } from '../plugins/source.ts';
import { compile } from '../scenario/compile.ts';
import type { Scenario } from '../scenario/load.ts';
import type { PluginOptions } from './plugin-options.ts';
import { warn } from './result-options.ts';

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
