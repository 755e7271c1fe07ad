// The low-pass and high-pass measurement filters that masks apply to a series before it is judged.

export interface Filter {
  readonly type: 'lowPass' | 'highPass';
  readonly hz: number;
}

/** Above this share of the sampling rate, a filter on samples no longer acts as the analogue one does. */
export const MAX_CORNER_SHARE = 0.25;

/**
 * A first-order filter, by the bilinear transform, with its 3 dB point exactly at `hz`. It starts from the mean of its
 * first time constant, so that an offset causes no transient. Through a gap (NaN) its input holds. A low-pass output goes
 * on for up to one time constant of a gap, as it hardly depends on the samples that are missing.
 */
export function filterInPlace(values: Float64Array, intervalNs: number, { type, hz }: Filter): void {
  const angle = (Math.PI * hz * intervalNs) / 1e9;
  const [k, constant] = [Math.tan(angle), 1 / (2 * angle)];
  const first = values.subarray(0, Math.ceil(constant)).filter(Number.isFinite);
  let low = first.reduce((sum, value) => sum + value, 0) / first.length;
  for (let i = 0, before = low, missing = 0; i < values.length; i++) {
    missing = Number.isNaN(values[i]) ? missing + 1 : 0;
    const input = missing > 0 ? before : (values[i] as number);
    low += (k * (input + before - 2 * low)) / (1 + k);
    before = input;
    if (type === 'lowPass') values[i] = missing > constant ? Number.NaN : low;
    else values[i] = missing > 0 ? Number.NaN : input - low;
  }
}
