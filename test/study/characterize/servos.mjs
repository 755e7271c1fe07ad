// Servos that a bench must not give the figures of a good loop.
const servo = (rateOf) => () => {
  let start = 0;
  return {
    restart: (rateOffset) => (start = rateOffset),
    update: ({ offsetNs, intervalNs }) => start + rateOf(offsetNs, intervalNs),
  };
};

export const servos = {
  deadbeat: servo((offsetNs, intervalNs) => -offsetNs / intervalNs),
  'slew-limited': servo((offsetNs) => Math.max(-5e-7, Math.min(5e-7, -4e-9 * offsetNs))),
  rounding: servo((offsetNs) => -4e-9 * 80 * Math.round(offsetNs / 80)),
  runaway: servo(() => 1e-6),
};
