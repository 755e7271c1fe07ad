// The density, distribution function and quantiles of the standard normal distribution.

const TAIL = 0.02425;

export const normalDensity = (z: number): number => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Φ(z) = 1/2 + φ(z) (z + z³/3 + z⁵/(3·5) + ...), to about 1e-15. */
export function normalProbability(z: number): number {
  if (!(Math.abs(z) < 8)) return z < 0 ? 0 : 1;
  let sum = 0;
  for (let term = z, n = 3; sum + term !== sum; term *= (z * z) / n, n += 2) sum += term;
  return 0.5 + normalDensity(z) * sum;
}

/** The inverse of Φ for 0 < p < 1, by Acklam's rational approximation, whose relative error is about 1e-9. */
export function normalQuantile(p: number): number {
  if (p < TAIL) return lowerTail(p);
  if (p > 1 - TAIL) return -lowerTail(1 - p);
  const q = p - 0.5;
  const r = q * q;
  const top = ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269;
  const bottom = ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972;
  return (q * ((top * r - 30.66479806614716) * r + 2.506628277459239)) / ((bottom * r - 13.28068155288572) * r + 1);
}

function lowerTail(p: number): number {
  const q = Math.sqrt(-2 * Math.log(p));
  const top = ((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q - 2.549732539343734;
  const bottom = ((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q + 3.754408661907416;
  return ((top * q + 4.374664141464968) * q + 2.938163982698783) / (bottom * q + 1);
}
