// The shell command that runs one case alone.
import { stringify } from 'yaml';
import { limitsOf } from '../../results/limits/limits.ts';
import { namedFault } from '../../scenario/names.ts';
import { formatDuration } from '../../scenario/units.ts';
import { printable } from '../../support/text.ts';
import type { Case, Trial } from './cases.ts';

/** More would fill the screen. */
const MOST_STOPS = 30;

/** What a terminal must not be sent is written as bytes, in the `$'...'` of bash, zsh and POSIX 2024. */
function shellWord(word: string): string {
  if (/^[\w@%+:,./-][\w@%+:,./=-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = (char: string) =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `$'${word.replace(/[^ -~]|['\\]/gu, bytes)}'`;
}

export const shellText = (words: readonly string[]): string => words.map(shellWord).join(' ');

/**
 * `given` are the words that load the scenario. `simulate` judges only what it measures, so it serves only where that
 * `isVerdictOfRun`.
 */
export function replayOf(
  { scenario, network, atNs }: Trial,
  each: Case,
  given: readonly string[],
  isVerdictOfRun: boolean,
): string {
  const { failure, isolated, lacks, point } = each;
  const limits = Object.entries(limitsOf(scenario)).flatMap(([measure, ns]) => [
    '--limit',
    `${measure}=${formatDuration(ns)}`,
  ]);
  const common = [...given, '--duration', `${scenario.duration}`, ...limits];
  if (failure && (!isVerdictOfRun || (!lacks && isolated.length > MOST_STOPS))) {
    const only = failure.type === 'cut' ? `cut=${failure.link}` : `stop=${failure.node}`;
    return shellText(['ptpemu', 'failures', ...common, '--at', formatDuration(atNs), '--only', only]);
  }
  const style = {
    collectionStyle: 'flow',
    flowCollectionPadding: false,
    lineWidth: 0,
    aliasDuplicateObjects: false,
  } as const;
  return shellText([
    'ptpemu',
    'simulate',
    ...common,
    '--set',
    `faults=${stringify(
      point.scenario.faults.map((fault) => namedFault(fault, network.nodes)),
      style,
    ).trim()}`,
  ]);
}
