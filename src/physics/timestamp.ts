/** A timestamp is taken on the clock tick that follows the event (McCall 2023, section 4). */
export const nextTickNs = (localNs: number, tickNs: number): number =>
  tickNs > 0 ? Math.ceil(localNs / tickNs) * tickNs : localNs;
