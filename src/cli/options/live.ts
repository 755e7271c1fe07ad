// The flags and the signal handling that `run` and `monitor` share.
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, parsePort, parseSpeed, type Speed } from '../../hosts/live/flags.ts';
import { SLOW_GROWTH } from '../../hosts/live/v8-flags.ts';
import type { Summary } from '../../results/summary.ts';
import { onInterrupt } from '../signals.ts';
import { addPluginOption, type PluginOptions } from './plugin.ts';

export interface LiveOptions extends PluginOptions {
  readonly host: string;
  readonly port: number;
  readonly speed: Speed;
  readonly batch: string;
  readonly logFormat?: string;
  readonly logFile?: string;
  readonly tokenFile?: string;
}

/** The options that `run` and `monitor` share. */
export function addLiveOptions(command: Command): Command {
  return addPluginOption(command)
    .hook('preAction', () => setFlagsFromString(SLOW_GROWTH))
    .option('--host <address>', 'the address to listen on', DEFAULT_HOST)
    .option(
      '--port <port>',
      'the port of the page and /metrics, or 0 for a free one',
      (text) => parsePort(text, '--port'),
      DEFAULT_PORT,
    )
    .option(
      '--speed <factor>',
      'seconds of model time in a second of wall time; auto is 1, or as near as the host manages',
      parseSpeed,
      'auto',
    )
    .option(
      '--batch <time>',
      'model time that a node may do in one turn, 25ms to 500ms; auto takes long turns when CPU is short',
      'auto',
    )
    .option('--log-format <format>', 'text or json, for the log on stderr (default: the PTPEMU_LOG_FORMAT variable)')
    .option('--log-file <file>', 'append the log to this file too, as JSON')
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
  return (await starting).finished;
}
