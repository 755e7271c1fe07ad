import { FLAGS } from '../wire/flags.ts';
import type { Announce } from '../wire/types.ts';

const offsetSOf = ({ flags, currentUtcOffset }: Announce): number =>
  flags & FLAGS.ptpTimescale ? currentUtcOffset : 0;

/** A system clock keeps UTC under the PTP timescale, and otherwise the grandmaster's time as it is. This tells which. */
export class Timescale {
  /** How far the time that the node follows, or else serves, is ahead of its system clock. */
  offsetS = 0;
  private readonly heardS: number[] = [];
  private announcedS = 0;

  hear(port: number, announce: Announce): void {
    this.heardS[port] = offsetSOf(announce);
  }

  announce(announce: Announce): void {
    this.announcedS = offsetSOf(announce);
  }

  follow(port: number): void {
    this.offsetS = this.heardS[port] ?? 0;
  }

  serve(): void {
    this.offsetS = this.announcedS;
  }
}
