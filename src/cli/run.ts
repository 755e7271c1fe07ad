import type { Command } from 'commander';
import { provideToken } from '../hosts/live/coordinator/token-file.ts';
import { parseLogFormat } from '../hosts/live/logging.ts';
import { launch } from '../hosts/live/start-run.ts';
import { LIVE_VIEWS } from '../views/live.ts';
import { addLiveOptions, untilFinished } from './live-options.ts';
import { addPcapOptions, captureFromOptions } from './pcap-options.ts';
import { addResultOptions, judgedScenario, printSummary } from './result-options.ts';
import { addScenarioOptions } from './scenario-options.ts';
import { warnOfUnusedPlugins } from './unused-plugins.ts';

export function define(command: Command): void {
  addScenarioOptions(command);
  addLiveOptions(command).option(
    '--processes <count>',
    'share the nodes among this many processes (default: one each)',
  );
  addResultOptions(command);
  addPcapOptions(command);
  command.action(async (argument: string | undefined, options) => {
    const scenario = judgedScenario(argument, options);
    await warnOfUnusedPlugins(options, [scenario]);
    const { host, port, speed, processes, out } = options;
    const settings = {
      host,
      port,
      speed,
      processes,
      out,
      token: provideToken(options.tokenFile),
      plugins: options.plugin,
      verbose: true,
    };
    const starting = launch(scenario, settings, {
      views: LIVE_VIEWS,
      openCapture: (network) => captureFromOptions(options, network),
      log: { format: parseLogFormat(options.logFormat) ?? 'text', file: options.logFile },
    });
    printSummary(await untilFinished(starting), options);
  });
}
