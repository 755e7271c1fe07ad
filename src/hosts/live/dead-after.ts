/** A process that is silent for this long is taken for dead. Until then, it is more likely short of CPU. */
export const DEAD_AFTER_MS = 10_000;
