// The log formats of a live run: JSON records or plain sentences.
import type { DestinationStream } from 'pino';
import { badFlag } from '../../support/refusal.ts';
import { printable } from '../../support/text.ts';

export type LogFormat = 'text' | 'json';

const [WARN_LEVEL, ERROR_LEVEL] = [40, 50];

/** `monitor` and `node` are services, so a program that collects their log gets JSON, and a terminal sentences. */
export const serviceLogFormat = (): LogFormat => (process.stderr.isTTY ? 'text' : 'json');

/** From `--log-format`, or else from PTPEMU_LOG_FORMAT. */
export function parseLogFormat(flag: string | undefined): LogFormat | undefined {
  const given = flag ?? (process.env.PTPEMU_LOG_FORMAT || undefined);
  if (given === undefined || given === 'text' || given === 'json') return given;
  throw badFlag(flag === undefined ? 'PTPEMU_LOG_FORMAT' : '--log-format', 'text or json', given);
}

function sentenceOf(record: string): string {
  const { level, msg } = JSON.parse(record);
  const label = level >= ERROR_LEVEL ? 'Error: ' : level >= WARN_LEVEL ? 'Warning: ' : '';
  return `${label}${printable(msg)}${/[.!?]$/.test(msg) ? '' : '.'}\n`;
}

/** A destination for pino that passes its records on as they are, or as plain sentences. */
export const inFormat = (format: LogFormat, output: DestinationStream): DestinationStream =>
  format === 'json' ? output : { write: (record) => output.write(sentenceOf(record)) };
