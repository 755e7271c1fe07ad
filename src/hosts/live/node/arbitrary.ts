/**
 * A whole number below `limit` that differs between processes and between calls: the nanosecond of the call. V8's flags
 * fix the seed of Math.random, and node:crypto would add a tenth to a node's start-up.
 */
export const arbitrary = (limit: number): number => Number(process.hrtime.bigint() % BigInt(Math.round(limit)));
