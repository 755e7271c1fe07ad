// A crystal's frequency offset as a polynomial of its temperature.
import type { CrystalCurve } from '../specs.ts';

/** The temperature of a crystal that nothing heats (Scheiterer 2008). */
export const AMBIENT_C = 25;

export const curvePpm = (curve: CrystalCurve, celsius: number): number =>
  ((curve[0] * celsius + curve[1]) * celsius + curve[2]) * celsius + curve[3];

export const curvePpmPerK = (curve: CrystalCurve, celsius: number): number =>
  (3 * curve[0] * celsius + 2 * curve[1]) * celsius + curve[2];
