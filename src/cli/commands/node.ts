// `ptpemu node`: runs one or more nodes of a live run, which join a monitor.
import type { Command } from 'commander';
import { runNodes } from '../../hosts/live/node/node-process.ts';
import { NODE_FLAGS, parseNodeOptions } from '../../hosts/live/node/options.ts';
import { addPluginOption } from '../options/plugin.ts';

export function define(command: Command): void {
  for (const [name, value, help] of NODE_FLAGS) command.option(`--${name} <${value}>`, help);
  addPluginOption(command).action(async ({ udpPort, tokenFile, logFormat, ...rest }) => {
    const flags = { ...rest, 'udp-port': udpPort, 'token-file': tokenFile, 'log-format': logFormat };
    // Sockets and timers would keep the process alive. An error is printed before the next turn.
    await runNodes(parseNodeOptions(flags)).finally(() => setImmediate(() => process.exit()));
  });
}
