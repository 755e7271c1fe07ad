// Packet selection, which reduces the effect of packet delay variation on a path with queues.
import { elapsedNs, type Instant } from '../../instant.ts';
import type { PacketSelectionConfig } from '../method-config.ts';
import { MAX_RATE_OFFSET } from '../rate/tracker.ts';
import { atPercentile } from './filter.ts';

/** This many messages in a row that no wait in a queue explains mean that a clock has jumped. */
const JUMPS_TO_BELIEVE = 3;

/**
 * Packet selection for one direction of a path: of the last messages, it picks one by the rank of its delay. Two clocks
 * that are not yet synchronized cannot measure a delay, but given their rate ratio they can compare two.
 */
export class PacketSelector {
  private readonly messages: { readonly remote: Instant; readonly local: Instant }[] = [];
  private jumps = 0;

  /** `inward` is for the messages that this node receives, such as Sync, and `outward` for Delay_Req. */
  constructor(
    private readonly config: PacketSelectionConfig,
    private readonly direction: 'inward' | 'outward',
    private readonly jumpThresholdNs = Infinity,
  ) {}

  /**
   * How much longer this message took than the selected one, in the remote clock's time. `remote` and `local` are its two
   * timestamps, and the remote clock runs at 1 + `rateOffset` times the rate of the local one.
   */
  excessNs(remote: Instant, local: Instant, rateOffset: number): number {
    const { messages, config } = this;
    const sinceLastNs = elapsedNs(messages.at(-1)?.local ?? local, local);
    if (messages.push({ remote, local }) > config.window) messages.shift();
    const sign = this.direction === 'inward' ? 1 : -1;
    const longerNs = Float64Array.from(
      messages,
      (other) => sign * (elapsedNs(local, other.local) * (1 + rateOffset) - elapsedNs(remote, other.remote)),
    );
    const excessNs = 0 - atPercentile(longerNs, config.percentile);
    const jumped = Math.abs(excessNs) > MAX_RATE_OFFSET * sinceLastNs + this.jumpThresholdNs;
    this.jumps = jumped ? this.jumps + 1 : 0;
    if (this.jumps < JUMPS_TO_BELIEVE) return excessNs;
    this.reset();
    return 0;
  }

  /** For a new path, or after a jump of either clock. */
  reset(): void {
    this.messages.length = 0;
    this.jumps = 0;
  }
}
