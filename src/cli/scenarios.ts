import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { scenarioJsonSchema } from '../scenario/json-schema.ts';
import { loadScenario } from '../scenario/load.ts';
import { presetNames } from '../scenario/presets.ts';
import { scenarioToYaml } from '../scenario/to-yaml.ts';
import { addScenarioOptions, type ScenarioOptions, scenarioFromOptions } from './scenario-options.ts';

interface Options extends ScenarioOptions {
  readonly json?: boolean;
  readonly schema?: boolean;
}

const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

function presetList(json = false): string {
  const presets = presetNames().map((name) => ({ name, description: loadScenario(name).description }));
  const width = Math.max(...presets.map(({ name }) => name.length));
  return json
    ? toJson(presets)
    : presets.map(({ name, description }) => `${name.padEnd(width)}  ${description}\n`).join('');
}

function outputOf(argument: string | undefined, { json, schema, ...changes }: Options): string {
  const namesScenario = argument !== undefined || Object.keys(changes).length > 0;
  if (schema && namesScenario) throw new InputError('--schema: expected no scenario, as all of them share one schema');
  if (schema) return toJson(scenarioJsonSchema());
  if (!namesScenario) return presetList(json);
  const scenario = scenarioFromOptions(argument, changes);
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
    .action((argument: string | undefined, options: Options) => void process.stdout.write(outputOf(argument, options)));
}
