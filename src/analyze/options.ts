// The options that say how `analyze` reads an input, and which limits it applies.
import type { UdpPorts } from '../formats/frames/dissect.ts';
import type { TableKeys } from '../formats/table/types.ts';
import type { Limits } from '../results/measures.ts';
import type { StatisticsOptions } from '../stats/statistics.ts';
import type { ClaimOptions } from '../verdict/masks/claim.ts';
import type { Mask } from '../verdict/masks/mask.ts';

export const RUN_QUANTITIES = ['te', 'filtered', 'clock', 'offset'] as const;

export interface AnalyzeOptions extends TableKeys, StatisticsOptions, ClaimOptions {
  readonly masks?: readonly Mask[];
  /** The largest magnitudes allowed. In a measurement, `te` judges whatever offset or phase it holds. */
  readonly limits?: Limits;
  /** Of a run. By default every node, and TE. */
  readonly nodes?: readonly number[];
  /** In place of `nodes`, as users write them: numbers, names, ranges and patterns. Each run has its own names. */
  readonly nodeWords?: readonly string[];
  readonly measure?: (typeof RUN_QUANTITIES)[number];
  /** Reads the lines that match, by the groups `value`, `time` and `source`. */
  readonly pattern?: RegExp;
  /** The readings are a counter's timestamps of pulses with this period. */
  readonly timestampPeriodNs?: number;
  readonly udpPorts?: UdpPorts;
}
