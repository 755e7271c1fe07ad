// `ptpemu compose`: writes the Docker Compose or Swarm files that run a scenario in containers.
import { relative } from 'node:path';
import type { Command } from 'commander';
import { composeFile } from '../../deploy/compose-file.ts';
import { pluginFiles, writeStackFolder } from '../../deploy/folder.ts';
import { inNeighbourOrder, MAX_CONTAINERS, nodeContainers } from '../../deploy/layout.ts';
import { inlineScenario, SCENARIO_FILE, type ScenarioSource, type Stack } from '../../deploy/stack.ts';
import { swarmFile } from '../../deploy/swarm-file.ts';
import { parseSpeed } from '../../hosts/live/flags.ts';
import { ptpemuVersion } from '../../results/files/version.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { DEFAULT_PRESET, presetNames } from '../../scenario/files/presets.ts';
import { asWritten } from '../../scenario/load/as-written.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { hasStacks } from '../../scenario/roles.ts';
import { InputError } from '../../support/errors.ts';
import { packagePath } from '../../support/package-path.ts';
import { refuse } from '../../support/refusal.ts';
import { printable } from '../../support/text.ts';
import { addPluginOption, type PluginOptions } from '../options/plugin.ts';
import {
  addScenarioOptions,
  type ScenarioOptions,
  scenarioFromOptions,
  warnOfUnusedPlugins,
} from '../options/scenario.ts';

interface Options extends ScenarioOptions, PluginOptions {
  readonly out?: string;
  readonly containers?: string;
  readonly speed: Stack['speed'];
  readonly swarm?: string;
}

/** In the form of a summary, so that the stack's results do not pass it off as the scenario that was written. */
const asResolved = (scenario: Scenario) => ({ formatVersion: scenario.formatVersion, scenario });

const documentOf = (scenario: Scenario): object => asWritten(scenario) ?? asResolved(scenario);

/** A preset is in the image already. Anything else may read files that a container does not see. */
function sourceOf(name: string, scenario: Scenario, options: Options): ScenarioSource {
  if (options.out !== undefined) return { kind: 'file' };
  if (options.set || !presetNames().includes(name)) return inlineScenario(documentOf(scenario), asResolved(scenario));
  const flags = (['hops', 'seed', 'duration', 'settle'] as const).flatMap((flag) =>
    options[flag] === undefined ? [] : [`--${flag}`, `${options[flag]}`],
  );
  return { kind: 'arguments', words: [name, ...flags] };
}

const note = (text: string) => process.stderr.write(`${printable(text)}\n`);

async function compose(argument: string | undefined, options: Options): Promise<void> {
  const { out, speed } = options;
  const scenario = scenarioFromOptions(argument, options);
  const network = compile(scenario);
  if (hasStacks(network))
    refuse('stack', 'a network with daemons runs in one process, which containers cannot share, so use `ptpemu run`');
  const containers = nodeContainers(network, options.containers);
  if (options.plugin && out === undefined) {
    throw new InputError('--plugin: a stack needs a copy of the file in its own folder. Add --out DIR.');
  }
  const plugins = await pluginFiles(options.plugin ?? [], network);
  await warnOfUnusedPlugins(options, [scenario]);
  const inPackage = relative(packagePath(), '.') === '';
  const stack: Stack = {
    version: ptpemuVersion,
    root: out !== undefined || inPackage ? '.' : packagePath(),
    scenario: sourceOf(argument ?? DEFAULT_PRESET, scenario, options),
    containers,
    plugins,
    speed,
    record: network.durationNs !== undefined,
  };
  const hosts = options.swarm?.split(',').map((host) => host.trim());
  const text = hosts
    ? swarmFile({ ...stack, containers: inNeighbourOrder(containers, network) }, hosts)
    : composeFile(stack);

  if (out === undefined) {
    process.stdout.write(text);
    if (inPackage)
      note('This stack names files of this folder, so save it here. For one that can move, use --out DIR.');
  } else {
    writeStackFolder(out, {
      'compose.yaml': text,
      [SCENARIO_FILE]: `${JSON.stringify(documentOf(scenario), null, 2)}\n`,
      ...Object.fromEntries(plugins.map(({ path, bytes }) => [path, bytes])),
    });
    note(
      `Wrote the stack to ${out}. ${hosts ? 'docs/guide/13-run-in-docker.md says how to deploy it.' : 'Run `docker compose up` there.'}`,
    );
  }
  if (hosts) note(`Grafana and the live page will answer on every interface of ${hosts[0]}, with no login.`);
}

export function define(command: Command): void {
  addPluginOption(addScenarioOptions(command))
    .option('--out <dir>', 'write a folder with all that the stack needs (default: print the stack file)')
    .option('--containers <n>', `share the nodes among this many (default: one each, up to ${MAX_CONTAINERS})`)
    .option(
      '--speed <factor>',
      'seconds of model time in a second of wall time, or auto for as near 1 as the host manages',
      parseSpeed,
      'auto',
    )
    .option('--swarm <hosts>', 'write a Swarm stack that gives each of these hosts, such as a,b,c, a run of nodes')
    .action(compose);
}
