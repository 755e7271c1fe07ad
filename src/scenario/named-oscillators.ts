import type { OscillatorTerm } from './schema/oscillator.ts';

/** McCall's (2023) crystal in its temperature cycle, which spans ±6.1 ppm, with its curve scaled by `share`. */
const crystal = (share: number): OscillatorTerm => ({
  type: 'temperature-cycle',
  min: '-20C',
  max: '85C',
  ramp: '125s',
  hold: '30s',
  curve: [0.00012 * share, -0.01005 * share, -0.0305 * share, 5.73845 * share],
  position: 'random',
});

/**
 * The `xo` is McCall's. The other two are assumptions: the same curve in the same cycle, reduced by compensation to
 * ±0.5 ppm, and by an oven to ±10 ppb. None has noise, ageing or an offset from calibration.
 */
export const NAMED_OSCILLATORS = {
  ideal: [],
  xo: [crystal(1)],
  tcxo: [crystal(0.5 / 6.1)],
  ocxo: [crystal(0.01 / 6.1)],
} as const satisfies Record<string, readonly OscillatorTerm[]>;

export type OscillatorName = keyof typeof NAMED_OSCILLATORS;
