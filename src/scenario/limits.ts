import { MAX_PATH } from '../ptp/config.ts';

/** The stated sizes of a scenario. docs/limits.md lists them. */
export const LIMITS = {
  hops: 5000,
  /** An Announce's path trace fits this many clocks in an Ethernet frame. */
  electedNodes: MAX_PATH,
  links: 10_000,
  portsPerNode: 256,
  externalPorts: 16,
  faults: 1000,
  oscillatorTerms: 16,
  choices: 1000,
  window: 10_000,
  tracePoints: 200_000,
  extendsDepth: 16,
  yamlBytes: 4 * 2 ** 20,
  fileBytes: 64 * 2 ** 20,
  /** In one document, with aliases expanded. */
  values: 2_000_000,
  nesting: 16,
} as const;

export const DAY_NS = 86_400e9;

/** A double holds whole nanoseconds up to 104 days. */
export const MAX_MODEL_NS = 100 * DAY_NS;

export const FORMAT_VERSION = 1;

export const MAX_REPLICATIONS = 1_000_000;
