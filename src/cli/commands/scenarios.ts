// `ptpemu scenarios`: lists the presets, and checks and prints scenarios.
import type { Command } from 'commander';
import { Plugins } from '../../plugins/registry.ts';
import { toJson } from '../../results/files/files.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { scenarioJsonSchema } from '../../scenario/files/json-schema.ts';
import { presetNames } from '../../scenario/files/presets.ts';
import { scenarioToYaml } from '../../scenario/files/to-yaml.ts';
import { loadScenario, type Scenario } from '../../scenario/load/load.ts';
import { InputError } from '../../support/errors.ts';
import { addScenarioOptions, type ScenarioOptions, scenarioFromOptions } from '../options/scenario.ts';
import { warn } from '../print/result.ts';

interface Options extends ScenarioOptions {
  readonly json?: boolean;
  readonly schema?: boolean;
}

function presetList(json = false): string {
  const presets = presetNames().map((name) => ({ name, description: loadScenario(name).description }));
  const width = Math.max(...presets.map(({ name }) => name.length));
  return json
    ? toJson(presets)
    : presets.map(({ name, description }) => `${name.padEnd(width)}  ${description}\n`).join('');
}

/** A scenario that names a plug-in's method is sound, but will not run by itself. */
async function warnOfPlugins(scenario: Scenario): Promise<void> {
  try {
    (await Plugins.load()).methodsFor(compile(scenario));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
}

async function outputOf(argument: string | undefined, { json, schema, ...changes }: Options): Promise<string> {
  const namesScenario = argument !== undefined || Object.keys(changes).length > 0;
  if (schema && namesScenario) throw new InputError('--schema: expected no scenario, as all of them share one schema');
  if (schema) return toJson(scenarioJsonSchema());
  if (!namesScenario) return presetList(json);
  const scenario = scenarioFromOptions(argument, changes);
  await warnOfPlugins(scenario);
  return json ? toJson(scenario) : scenarioToYaml(scenario);
}

export function define(command: Command): void {
  addScenarioOptions(command)
    .option('--json', 'print JSON')
    .option('--schema', 'print the JSON Schema of scenario files, for editors')
    .addHelpText(
      'after',
      '\nWith no scenario, it lists the presets. With one, it checks it and prints it with every key.',
    )
    .action(
      async (argument: string | undefined, options: Options) =>
        void process.stdout.write(await outputOf(argument, options)),
    );
}
