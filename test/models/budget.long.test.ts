import { expect, test } from 'vitest';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { budget } from '../../src/study/budget/budget.ts';
import { expectNear } from './support.ts';

test("the sources of iec60802 are those of the reference, and add up to a simulation's total", async () => {
  const result = await budget(loadScenario('iec60802'), { runs: 2000 });
  const { timestampError, timestampGranularity, oscillator } = Object.fromEntries(
    result.sources.map((source) => [source.name, source]),
  );
  expectNear(timestampError.sdNs, 67, 0.1);
  expectNear(timestampGranularity.sdNs, 45, 0.1);
  expectNear(oscillator.sdNs, 18, 0.1);
  const sumNs = Math.hypot(...result.sources.map(({ sdNs }) => sdNs));
  expectNear(sumNs, result.servo.teSdNs, 0.05);
  expectNear(sumNs, result.totalSdNs, 0.05);
  expectNear(result.improvements.find(({ key }) => key === 'driftTracking').totalSdNs, 110, 0.1);
  expect(result.improvements.slice(0, 2).map(({ key }) => key)).toEqual(['hops', 'timestampError']);
});
