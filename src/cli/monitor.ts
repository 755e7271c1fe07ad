import type { Command } from 'commander';
import { Monitor } from '../live/control/monitor.ts';
import { provideToken } from '../live/control/token-file.ts';
import { DEFAULT_CONTROL_PORT, parsePort } from '../live/flags.ts';
import { isLoopback } from '../monitor/access.ts';
import { compile } from '../scenario/compile.ts';
import type { Scenario } from '../scenario/load.ts';
import { addLiveOptions, type LiveOptions, untilFinished } from './live-options.ts';
import { addResultOptions, printSummary, type ResultOptions } from './result-options.ts';
import { addScenarioOptions, scenarioFromOptions } from './scenario-options.ts';

type Options = LiveOptions & ResultOptions & { readonly controlPort: number };

async function start(scenario: Scenario, options: Options): Promise<Monitor> {
  const { host, port, controlPort, speed, out, limit: limitNs } = options;
  const network = compile(scenario);
  const token = provideToken(options.tokenFile);
  const [http, control] = [
    { host, port, token },
    { host, port: controlPort, token },
  ];
  const monitor = await Monitor.start(scenario, network, {
    speed,
    http,
    control,
    out,
    limitNs,
    verbose: true,
    ownsNodes: false,
  });
  monitor.log.info({ controlPort: monitor.control.port }, `Nodes connect to port ${monitor.control.port}`);
  if (!token && !isLoopback(host)) {
    monitor.log.warn('No token is set, so only nodes on loopback are answered. Set PTPEMU_TOKEN or use --token-file');
  }
  return monitor;
}

export function define(command: Command): void {
  addScenarioOptions(command);
  addLiveOptions(command).option(
    '--control-port <port>',
    'the port that nodes connect to, or 0 for a free one',
    (text) => parsePort(text, '--control-port'),
    DEFAULT_CONTROL_PORT,
  );
  addResultOptions(command);
  command.action(async (argument: string | undefined, options) => {
    printSummary(await untilFinished(start(scenarioFromOptions(argument, options), options)), options);
  });
}
