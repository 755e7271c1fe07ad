import { elapsedNs, type Instant } from '../instant.ts';
import type { PacketSelectionConfig } from '../method-config.ts';
import { atPercentile } from './percentile.ts';

/**
 * Packet selection for one direction of a path: of the last messages, it picks one by the rank of its delay. Two clocks
 * that are not yet synchronized cannot measure a delay, but given their rate ratio they can compare two.
 */
export class PacketSelector {
  private readonly messages: { readonly remote: Instant; readonly local: Instant }[] = [];

  /** `inward` is for the messages that this node receives, such as Sync, and `outward` for Delay_Req. */
  constructor(
    private readonly config: PacketSelectionConfig,
    private readonly direction: 'inward' | 'outward',
  ) {}

  /**
   * How much longer this message took than the selected one, in the remote clock's time. `remote` and `local` are its two
   * timestamps, and the remote clock runs at 1 + `rateOffset` times the rate of the local one.
   */
  excessNs(remote: Instant, local: Instant, rateOffset: number): number {
    const { messages, config } = this;
    if (messages.push({ remote, local }) > config.window) messages.shift();
    const sign = this.direction === 'inward' ? 1 : -1;
    const longerNs = Float64Array.from(
      messages,
      (other) => sign * (elapsedNs(local, other.local) * (1 + rateOffset) - elapsedNs(remote, other.remote)),
    );
    return 0 - atPercentile(longerNs, config.percentile);
  }

  /** For a new path, or after a jump of either clock. */
  reset(): void {
    this.messages.length = 0;
  }
}
