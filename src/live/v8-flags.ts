const SMALL_PROCESS_NODES = 8;

/**
 * A young generation of the default size, and V8's helper threads, would cost each small process megabytes. Compiling the
 * same code in a hundred processes would take the CPU for minutes, and gains little where each wakes with cold caches.
 * `--predictable` stops V8 from giving its young generation back after each collection, only to fault it in again.
 * It also fixes the seed of Math.random, so nodes must not use that. `--expose-gc` is for node/sweeper.ts.
 */
const SMALL = ['--max-semi-space-size=1', '--v8-pool-size=1', '--max-opt=0', '--predictable', '--expose-gc'];

/**
 * As a large network starts, V8 sees each node keep its first messages, and would make all later ones in its old
 * generation, where they are dear to collect.
 */
export const NO_PRETENURING = '--no-allocation-site-pretenuring';

/** Large processes fill the cores, and would only wait for the collector's helper threads. */
const LARGE = [NO_PRETENURING, '--single-threaded-gc'];

/** For a process with this many nodes. A test holds docker/entrypoint.sh to the same flags. */
export const v8FlagsFor = (nodes: number): readonly string[] => (nodes <= SMALL_PROCESS_NODES ? SMALL : LARGE);
