// The logger of a node process.
import type { Logger } from 'pino';
import { inFormat, type LogFormat } from '../logging.ts';

let format: LogFormat = 'json';
let logger: Promise<Logger> | undefined;

/** Most of a run's hundred processes never log, so pino loads on first use. */
function write(level: 'info' | 'warn', message: string): void {
  logger ??= import('pino').then(({ pino }) =>
    pino({ name: 'node', base: { pid: process.pid } }, inFormat(format, process.stderr)),
  );
  void logger.then((loaded) => loaded[level](message));
}

export const log = {
  info: (message: string) => write('info', message),
  warn: (message: string) => write('warn', message),
};

/** Call it before anything is logged. */
export function setLogFormat(chosen: LogFormat): void {
  format = chosen;
}
