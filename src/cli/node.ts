import type { Command } from 'commander';
import { runNodes } from '../live/node/node-process.ts';
import { NODE_FLAGS, parseNodeOptions } from '../live/node/options.ts';

export function define(command: Command): void {
  for (const [name, value, help] of NODE_FLAGS) command.option(`--${name} <${value}>`, help);
  command.action(({ id, monitor, host, udpPort, tokenFile }) =>
    runNodes(parseNodeOptions({ id, monitor, host, 'udp-port': udpPort, 'token-file': tokenFile })).finally(() =>
      // Sockets and timers would keep the process alive. An error is printed before the next turn.
      setImmediate(() => process.exit()),
    ),
  );
}
