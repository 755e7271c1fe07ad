import { withDefaultDuration } from '../hosts/sim/simulate.ts';
import type { Scenario } from '../scenario/load.ts';
import { warnAbout } from './scenario-options.ts';

/** The scenario as `simulate` runs it. A default duration may cut a fault short, which gets a warning as any other does. */
export function timedScenario(scenario: Scenario): Scenario {
  const timed = withDefaultDuration(scenario);
  if (timed !== scenario) warnAbout(timed);
  return timed;
}
