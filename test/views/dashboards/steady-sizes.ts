// Each range spans less than the factor of 1000 by which a mistake in a unit would show.
const ERROR_NS = [1.5, 999];
const LATEST_NS = [0.1, 90];
const BAND = { highest: ERROR_NS, lowest: ERROR_NS, latest: ERROR_NS };
const ERRORS = { latest: [0.2, 190], 'largest abs': ERROR_NS };
const exactly = (value) => [value - 1e-9, value + 1e-9];

/** The least and the most that a line's largest absolute value may be, on the iec60802 chain at node 1 and hop 1. */
export const STEADY_SIZES = {
  chain: {
    State: { '100 of 100 in sync': exactly(1) },
    'Worst clock': { within: ERROR_NS },
    'Worst TE': { within: ERROR_NS },
    Host: { lag: exactly(0.004), speed: exactly(1) },
    Alerts: { none: exactly(0) },
    'dTE against hop number': { ...BAND, 'standard deviation': ERROR_NS },
    'Largest abs dTE, by hop and time': { 1: [1.5, 30], 100: [60, 999] },
    'Worst errors against the limit': {
      'clock error': ERROR_NS,
      TE: ERROR_NS,
      'filtered TE': ERROR_NS,
      limit: exactly(1000),
    },
    'Sync state': { 'nodes 21-41': exactly(5) },
    'dTE over time, at the last hop': { ...BAND, highest: [60, 999] },
    'dTE at hop $hop': { ...BAND, highest: [1.5, 30] },
    'Largest difference between two clocks': { 'any two': ERROR_NS },
    "The host's lag and speed": { 'worst lag': exactly(0.004), 'median lag': exactly(0.002), speed: exactly(1) },
    'Hot standby': {},
  },
  node: {
    'Sync state': { 'node 1': exactly(5) },
    TE: { ...BAND, cTE: [0.01, 9] },
    'Filtered TE': { ...ERRORS, latest: LATEST_NS },
    'Clock error': ERRORS,
    Offset: ERRORS,
    'Rate ratio': { true: [0.2, 100], measured: [0.2, 100], 'measured − true': [1, 900] },
    'Rate drift': { true: [0.003, 2.5], measured: [0.003, 2.5] },
    'Link delay': { measured: [495, 505] },
    'Residence time': { latest: [0.001, 0.015] },
    Temperature: { oscillator: [0.1, 85] },
    // A Sync every 125 ms, and a Pdelay_Req every 137.5 ms on each of two ports.
    'Message rates': { 'Sync received': [7.7, 8.3], 'Pdelay_Req sent': [14, 15.1], 'dropped: link-fault': [0.03, 2] },
  },
};
