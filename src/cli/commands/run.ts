// `ptpemu run`: emulates a network in real time on this machine, with a monitor and node processes.
import type { Command } from 'commander';
import { provideToken } from '../../hosts/live/coordinator/admission/token-file.ts';
import { parseLogFormat } from '../../hosts/live/logging.ts';
import { launch } from '../../hosts/live/start-run.ts';
import { LIVE_VIEWS } from '../../views/live.ts';
import { addLiveOptions, untilFinished } from '../options/live.ts';
import { addPcapOptions, captureFromOptions } from '../options/pcap.ts';
import { addProgramOption, warnOfUnusedPrograms } from '../options/program.ts';
import { addResultOptions } from '../options/result.ts';
import { addScenarioOptions, scenarioFromOptions, warnOfUnusedPlugins } from '../options/scenario.ts';
import { printSummary } from '../print/result.ts';

export function define(command: Command): void {
  addScenarioOptions(command);
  addLiveOptions(command).option(
    '--processes <count>',
    'share the nodes among this many processes (default: one each)',
  );
  addProgramOption(command);
  addResultOptions(command);
  addPcapOptions(command);
  command.action(async (argument: string | undefined, options) => {
    const scenario = scenarioFromOptions(argument, options);
    await warnOfUnusedPlugins(options, [scenario]);
    warnOfUnusedPrograms(options, [scenario]);
    const { host, port, speed, batch, processes, out } = options;
    const settings = {
      host,
      port,
      speed,
      batch,
      processes,
      out,
      token: provideToken(options.tokenFile),
      plugins: options.plugin,
      programs: options.program,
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
