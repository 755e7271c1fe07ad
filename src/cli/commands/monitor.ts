// `ptpemu monitor`: coordinates and shows a live run whose node processes are started separately.
import type { Command } from 'commander';
import { parseBatch } from '../../hosts/live/batch.ts';
import { provideToken } from '../../hosts/live/coordinator/admission/token-file.ts';
import { DEFAULT_CONTROL_PORT, parsePort } from '../../hosts/live/flags.ts';
import { parseLogFormat, serviceLogFormat } from '../../hosts/live/logging.ts';
import { Monitor } from '../../hosts/live/monitor.ts';
import { readPlugins } from '../../plugins/source.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { hasStacks } from '../../scenario/roles.ts';
import { InputError } from '../../support/errors.ts';
import { badFlag } from '../../support/refusal.ts';
import { isLoopback } from '../../transport/access.ts';
import { LIVE_VIEWS } from '../../views/live.ts';
import { addLiveOptions, type LiveOptions, untilFinished } from '../options/live.ts';
import { addResultOptions } from '../options/result.ts';
import { addScenarioOptions, scenarioFromOptions, warnOfUnusedPlugins } from '../options/scenario.ts';
import { printSummary, type ResultOptions } from '../print/result.ts';

type Options = LiveOptions & ResultOptions & { readonly controlPort: number; readonly pageUrl?: string };

function parsePageUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).href.replace(/\/$/, '');
  throw badFlag('--page-url', 'an address such as http://localhost:9319', text);
}

async function start(scenario: Scenario, options: Options): Promise<Monitor> {
  const { host, port, controlPort, speed, out } = options;
  const batch = parseBatch(options.batch);
  const network = compile(scenario);
  if (hasStacks(network))
    throw new InputError('a network with stacks runs in one process, and not as separate nodes. Use `ptpemu run`');
  const token = provideToken(options.tokenFile);
  const [http, control] = [
    { host, port, token },
    { host, port: controlPort, token },
  ];
  const monitor = await Monitor.start(scenario, network, {
    views: LIVE_VIEWS,
    speed,
    batch,
    http,
    control,
    out,
    plugins: readPlugins(options.plugin),
    verbose: true,
    log: { format: parseLogFormat(options.logFormat) ?? serviceLogFormat(), file: options.logFile },
    pageUrl: options.pageUrl,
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
  command.option(
    '--page-url <url>',
    'the address by which users reach the page, for a link that carries the token',
    parsePageUrl,
  );
  addResultOptions(command);
  command.action(async (argument: string | undefined, options) => {
    const scenario = scenarioFromOptions(argument, options);
    await warnOfUnusedPlugins(options, [scenario]);
    printSummary(await untilFinished(start(scenario, options)), options);
  });
}
