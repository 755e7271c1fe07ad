import { describe, expect, test } from 'vitest';
import { ptpemu } from '../support/cli.ts';
import { says } from './support-commands.ts';

describe('a sampled method', () => {
  test.each([
    [['--runs', '1', '--limit', '150ns'], 1, /cannot be judged: 1 run .* About --runs 1000 would probably settle it/],
    [['--runs', '100', '--limit', '600ns'], 1, /cannot be judged: .* About --runs 1000 would probably settle it/],
    [['--runs', '1000', '--limit', '700ns'], 0, /met: .* 1000 single Syncs/],
    [['--runs', '1000', '--limit', '450ns'], 1, /cannot be judged: .* would probably show a miss/],
    [['--runs', '1000', '--limit', '150ns'], 1, /missed/],
  ])('montecarlo %j gives the status %i', async (flags, exitCode, words) => {
    expect(await ptpemu(['montecarlo', ...flags])).toMatchObject(says(exitCode, words));
  });

  test.each([
    ['2', '12ns', 1, /cannot be judged: 2 runs cannot bound/],
    ['200', '12ns', 1, /missed/],
    ['200', '60ns', 0, /met/],
  ])('a budget of %s runs against %s gives the status %i', async (runs, limit, exitCode, words) => {
    const flags = ['--hops', '1', '--runs', runs, '--limit', limit, '--duration', '12s', '--seed', '2'];
    expect(await ptpemu(['budget', ...flags])).toMatchObject(says(exitCode, words));
  });
});

test.each([
  [['linkDelay=3ms', 'pdelayInterval=15ms']],
  [['nodes.3.oscillator={type: constant, offset: 3000ppm}']],
  [['oscillator=tcxo', 'residence={uniform: [1ms, 900ms]}']],
])('Monte Carlo runs meet no limit for a chain that gets no steady Syncs: %j', async (set) => {
  const flags = ['--hops', '3', '--runs', '200', '--limit', '1ms', ...set.flatMap((each) => ['--set', each])];
  expect(await ptpemu(['montecarlo', ...flags])).toMatchObject(says(1, /cannot be judged: in a short simulation/));
});

test.each([
  [['timestampGranularity=1us', 'oscillator=ideal', 'syncInterval=125ms', 'pdelayInterval=125ms', 'turnaround=10ms']],
  [['rateRatio.method=none', 'residence=10ms']],
])('one simulation is one draw for a budget of %j', async (set) => {
  const flags = ['--hops', '2', '--duration', '15s', '--replications', '1', ...set.flatMap((each) => ['--set', each])];
  expect(await ptpemu(['budget', ...flags, '--limit', '10us'])).toMatchObject(says(1, /is one draw of/));
});
