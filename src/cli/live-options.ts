import type { Command } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, parsePort, parseSpeed } from '../live/flags.ts';
import type { Summary } from '../results/summary.ts';
import { onInterrupt } from './signals.ts';

export interface LiveOptions {
  readonly host: string;
  readonly port: number;
  readonly speed: number;
  readonly tokenFile?: string;
}

/** The options that `run` and `monitor` share. */
export function addLiveOptions(command: Command): Command {
  return command
    .option('--host <address>', 'the address to listen on', DEFAULT_HOST)
    .option(
      '--port <port>',
      'the port of the page and /metrics, or 0 for a free one',
      (text) => parsePort(text, '--port'),
      DEFAULT_PORT,
    )
    .option('--speed <factor>', 'seconds of model time in a second of wall time', parseSpeed, 1)
    .option(
      '--token-file <file>',
      'a file with the token, made at random if missing (default: the PTPEMU_TOKEN variable)',
    );
}

/** Stops the run in good order on a signal. */
export async function untilFinished(
  starting: Promise<{ finished: Promise<Summary>; stop(): unknown }>,
): Promise<Summary> {
  onInterrupt(() => void starting.then((run) => run.stop()).catch(() => {}));
  // A terminal that has hung up must not keep the run files from being closed.
  process.stderr.on('error', () => {});
  return (await starting).finished;
}
