export type { Sample } from './device/contract.ts';
export { InputError, RunError } from './errors.ts';
export { type LiveRun, type RunOptions, startRun } from './live/start-run.ts';
export { type SimulateOptions, simulate } from './results/simulate.ts';
export type { HopSummary, Summary } from './results/summary.ts';
export { loadScenario, type Scenario, type ScenarioOverrides } from './scenario/load.ts';
