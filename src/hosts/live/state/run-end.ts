// How a live run ended, as the last event of the stream tells the page.
import { describeVerdict } from '../../../results/limits/verdict.ts';
import type { Summary } from '../../../results/summary.ts';
import { messageOf } from '../../../support/errors.ts';
import type { Result } from '../../../verdict/judge.ts';

export interface RunEnd {
  readonly timeS: number;
  /** With `monitor-stopped` the nodes go on, and wait for another monitor. */
  readonly cause: 'duration' | 'stopped' | 'monitor-stopped' | 'failure';
  /** Left out if no limit was given. */
  readonly result?: Result;
  /** What the command prints: the verdict, or why the run failed. */
  readonly text?: string;
}

export const endOfSummary = (
  { startS, durationS, interrupted, limit, nodes }: Summary,
  nodesGoOn: boolean,
): RunEnd => ({
  timeS: startS + durationS,
  cause: !interrupted ? 'duration' : nodesGoOn ? 'monitor-stopped' : 'stopped',
  ...(limit && { result: limit.result, text: describeVerdict(limit, nodes) }),
});

/** A run that fails has no verdict, whatever its samples showed until then. */
export const endOfFailure = (timeNs: number, error: unknown): RunEnd => ({
  timeS: timeNs / 1e9,
  cause: 'failure',
  result: 'unknown',
  text: messageOf(error),
});
