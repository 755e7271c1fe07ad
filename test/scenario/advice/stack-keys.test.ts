import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scenarioWarnings } from '../../../src/scenario/advice/warnings.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { scratchDir } from '../../support/cli.ts';

const idleKeys = (scenario, set) => scenarioWarnings(loadScenario(scenario, { set })).map((line) => line.split(' ')[0]);

function config(text) {
  const path = join(scratchDir(), 'own.cfg');
  writeFileSync(path, `[global]\n${text}\n`);
  return path;
}

test("our protocol's keys do nothing on a stack, unless one of our nodes reads them too", () => {
  const own = ['servo.type=kalman', 'residence=2ms', 'turnaround=2ms', 'clockTarget={}', 'timeSource.offset=1us'];
  const used = ['timeOffset=1ms', 'syncThreshold=2us', 'timestampError=1ns', 'pdelayInterval=1s', 'twoStep=false'];
  const onStack = [...own, ...used].map((setting) => `nodes.2.${setting}`);
  expect(idleKeys('iec60802', ['nodes.2.stack=ptp4l', ...onStack]).sort()).toEqual(
    ['clockTarget', 'residence', 'servo', 'timeSource', 'turnaround'].map((key) => `nodes.2.${key}`),
  );
  expect(idleKeys('iec60802', ['nodes.2.stack=ptp4l', 'residence=2ms'])).toEqual([]);
  expect(idleKeys('iec60802', ['stack=ptp4l', 'residence=2ms'])).toEqual(['residence']);
});

test('a configuration takes the place of the protocol keys', () => {
  const set = ['syncInterval=1s', 'delayMechanism=e2e', 'domainNumber=3'];
  expect(idleKeys(config('delay_mechanism P2P'), [])).toEqual([]);
  expect(idleKeys(config('clock_type P2P_TC\ndelay_mechanism P2P\nfree_running 1'), [])).toEqual([]);
  expect(idleKeys(config('delay_mechanism P2P'), set).sort()).toEqual([
    'delayMechanism',
    'domainNumber',
    'syncInterval',
  ]);
  expect(idleKeys(config('delay_mechanism Auto'), set).sort()).toEqual(['domainNumber', 'syncInterval']);
  expect(idleKeys('iec60802', ['stack=ptp4l', ...set])).toEqual([]);
});
