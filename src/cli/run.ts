import type { Command } from 'commander';
import { provideToken } from '../live/control/token-file.ts';
import { launch } from '../live/start-run.ts';
import { addLiveOptions, untilFinished } from './live-options.ts';
import { addPcapOptions, captureFromOptions } from './pcap-options.ts';
import { addResultOptions, printSummary } from './result-options.ts';
import { addScenarioOptions, scenarioFromOptions } from './scenario-options.ts';

export function define(command: Command): void {
  addScenarioOptions(command);
  addLiveOptions(command).option(
    '--processes <count>',
    'share the nodes among this many processes (default: one each)',
  );
  addResultOptions(command);
  addPcapOptions(command);
  command.action(async (argument: string | undefined, options) => {
    const scenario = scenarioFromOptions(argument, options);
    const { host, port, speed, processes, out, limit: limitNs } = options;
    const settings = {
      host,
      port,
      speed,
      processes,
      out,
      limitNs,
      token: provideToken(options.tokenFile),
      verbose: true,
    };
    const starting = launch(scenario, settings, (network) => captureFromOptions(options, network));
    printSummary(await untilFinished(starting), options);
  });
}
