/** Keys that give a chain the queues that a `load` fault needs, and a time source to lose. */
export const QUEUED = { queue: { type: 'traffic', load: '0%' }, nodes: { 0: { timeSource: {} } } };

/** A fault of each type that takes `for`, for a chain of three hops with `QUEUED`. */
export const LASTING_FAULTS = [
  { type: 'cut', link: [1, 2] },
  { type: 'loss', probability: 0.3 },
  { type: 'corrupt', probability: 0.5, messages: ['Follow_Up'] },
  { type: 'duplicate', delay: '30ms' },
  { type: 'reorder', probability: 0.3 },
  { type: 'delay', link: [1, 2], delay: '3us' },
  { type: 'asymmetry', link: [1, 2], asymmetry: '100ns' },
  { type: 'load', load: '80%' },
  { type: 'stop', node: 2 },
  { type: 'source-loss', node: 0 },
  { type: 'frequency-step', node: 0, step: '2ppm' },
  { type: 'heat', node: 2 },
];
