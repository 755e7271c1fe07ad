// Creates the monitor's logger, which can also write to a file.
import { openSync } from 'node:fs';
import { type DestinationStream, destination, type Logger, multistream, pino } from 'pino';
import { messageOf } from '../../support/errors.ts';
import { badFlag } from '../../support/refusal.ts';
import { inFormat, type LogFormat } from './logging.ts';

export interface LogOptions {
  readonly format: LogFormat;
  /** Gets every record as JSON, whatever the format. */
  readonly file?: string;
}

/** Opens the file at once, so that a bad name is refused before the run has touched anything else. */
export function openLogFile({ file }: LogOptions): DestinationStream | undefined {
  if (file === undefined) return undefined;
  try {
    // A full disk must not end the run by way of its log.
    return destination({ dest: openSync(file, 'a'), sync: true }).on('error', () => {});
  } catch (error) {
    throw badFlag('--log-file', `a file that can be written (${messageOf(error)})`, file);
  }
}

export function createLog(format: LogFormat, shown?: DestinationStream, file?: DestinationStream): Logger {
  const streams = [shown && inFormat(format, shown), file].filter((stream) => stream !== undefined);
  return pino({ enabled: streams.length > 0, base: undefined }, multistream(streams));
}
