import type { Mask } from '../analysis/mask.ts';
import type { StatisticsOptions } from '../analysis/statistics.ts';
import type { UdpPorts } from '../capture/dissect.ts';
import type { TableKeys } from '../capture/table/types.ts';
import type { Limits } from '../results/measures.ts';

export const RUN_QUANTITIES = ['te', 'filtered', 'clock', 'offset'] as const;

export interface AnalyzeOptions extends TableKeys, StatisticsOptions {
  readonly masks?: readonly Mask[];
  /** The largest magnitudes allowed. In a measurement, `te` judges whatever offset or phase it holds. */
  readonly limits?: Limits;
  /** Of a run. By default every node, and TE. */
  readonly nodes?: readonly number[];
  readonly measure?: (typeof RUN_QUANTITIES)[number];
  readonly udpPorts?: UdpPorts;
}
