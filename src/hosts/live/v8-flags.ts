// The V8 flags with which node processes start, to keep the memory and CPU use of a hundred of them low.

const SMALL_PROCESS_NODES = 8;
const NODES_PER_YOUNG_MB = 8;
const MAX_YOUNG_MB = 16;

/**
 * V8's helper threads would cost each small process megabytes. Optimizing the same code in full in a hundred processes
 * would take the CPU for minutes, so they stop at the quick Maglev compiler, which saves a quarter of their CPU.
 * Node 20 has none, and stops at the baseline compiler.
 * `--predictable` stops V8 from giving its young generation back after each collection, only to fault it in again.
 * It also fixes the seed of Math.random, so nodes use node/arbitrary.ts. `--expose-gc` is for node/sweeper.ts.
 */
const SMALL = ['--v8-pool-size=1', '--max-opt=2', '--predictable', '--expose-gc'];

/**
 * As a large network starts, V8 sees each node keep its first messages, and would make all later ones in its old
 * generation, where they are costly to collect.
 */
export const NO_PRETENURING = '--no-allocation-site-pretenuring';

/** V8 would let the old generation grow to four times its live data, which doubles the memory of 1,000 hops. */
export const SLOW_GROWTH = '--heap-growing-percent=40';

/** Large processes fill the cores, and would only wait for the collector's helper threads. */
const LARGE = [NO_PRETENURING, SLOW_GROWTH, '--single-threaded-gc'];

/**
 * For a process with this many nodes. Its young generation is sized to them, as V8's default of 16 MB wastes memory on a
 * few nodes. More than that would save hundreds of nodes a seventh of their CPU, for 100 MB.
 */
export const v8FlagsFor = (nodes: number): readonly string[] => [
  `--max-semi-space-size=${Math.min(Math.ceil(nodes / NODES_PER_YOUNG_MB), MAX_YOUNG_MB)}`,
  ...(nodes <= SMALL_PROCESS_NODES ? SMALL : LARGE),
];
