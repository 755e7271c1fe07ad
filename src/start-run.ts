import { type LiveRun, launch, type RunOptions } from './hosts/live/start-run.ts';
import type { Scenario } from './scenario/load/load.ts';
import { LIVE_VIEWS } from './views/live.ts';

/** Starts a live run, and resolves as soon as its page is served. */
export const startRun = (scenario: Scenario, options: RunOptions = {}): Promise<LiveRun> =>
  launch(scenario, options, { views: LIVE_VIEWS, log: { format: 'text' } });
