import type { Lines } from '../table/rows.ts';
import type { ReadOptions } from '../table/types.ts';
import { chrony } from './chrony.ts';
import { linuxptpLog } from './linuxptp/read.ts';
import type { Log } from './log.ts';
import { ntpd } from './ntpd.ts';
import { ptpd } from './ptpd.ts';
import { type Recognizer, rowLogIn } from './row-log.ts';

/** The file as the log of a known program, if it is one. `more` are programs that only some callers can use. */
export const findLog = (source: Lines, options: ReadOptions, ...more: Recognizer[]): Log | undefined =>
  linuxptpLog(source) ?? rowLogIn(source, [chrony, ntpd, ptpd, ...more], options);
