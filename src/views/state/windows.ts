/** cTE is the mean of TE over this much model time. */
export const CTE_WINDOW_S = 60;
/** Extremes cover this much wall time, unless the scrape asks for more with `?window=SECONDS`. */
export const PEAK_WINDOW_S = 5;
export const MAX_PEAK_WINDOW_S = 60;
