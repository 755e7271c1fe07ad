// The public API of the `ptpemu` package.

export type { Sample } from './device/contract.ts';
export type { LiveRun, RunOptions } from './hosts/live/start-run.ts';
export { type SimulateOptions, simulate } from './hosts/sim/simulate.ts';
export type { Plugin } from './plugins/plugin.ts';
export type { LinkDelayFilter } from './ptp/methods/filter/filter.ts';
export type { RateEstimator } from './ptp/methods/rate/estimator.ts';
export type { Servo, ServoInput } from './ptp/methods/servo/servo.ts';
export type { HopSummary, Summary } from './results/summary.ts';
export { loadScenario, type Scenario, type ScenarioOverrides } from './scenario/load/load.ts';
export type { Programs } from './stack/programs/commands.ts';
export { startRun } from './start-run.ts';
export { InputError, RunError } from './support/errors.ts';
