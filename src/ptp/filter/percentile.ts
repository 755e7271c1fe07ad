/** The value that `percentile` per cent of the others lie below, taking the lower of two. 0 gives the least. It sorts `values`. */
export const atPercentile = (values: Float64Array, percentile: number): number =>
  values.sort()[Math.floor(((values.length - 1) * percentile) / 100)] as number;
