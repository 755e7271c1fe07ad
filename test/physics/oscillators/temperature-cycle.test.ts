import { expect, test } from 'vitest';
import { TemperatureCycle } from '../../../src/physics/oscillators/temperature-cycle.ts';
import { expectWithin, integrateNs, MCCALL_CYCLE, mccallPpm, oscillatorOf, S, times } from '../helpers.ts';

/** McCall 2023, section 5. */
function publishedC(timeNs) {
  const t = (timeNs / S) % 310;
  if (t < 125) return -20 + 105 * Math.sin((Math.PI / 250) * t);
  if (t < 155) return 85;
  return t < 280 ? 85 - 105 * Math.sin((Math.PI / 250) * (t - 155)) : -20;
}

test.each([0, 124, 140, 200, 309])('follows the published equations from position %d s', (positionS) => {
  const crystal = oscillatorOf({ ...MCCALL_CYCLE, positionNs: positionS * S });
  const ppmAt = (timeNs) => mccallPpm(publishedC(timeNs + positionS * S));
  let phaseNs = 0;
  for (let timeNs = 0; timeNs < 700 * S; timeNs += S) {
    expectWithin(crystal.temperatureC(timeNs), publishedC(timeNs + positionS * S), 1e-10);
    expectWithin(crystal.frequencyPpm(timeNs), ppmAt(timeNs), 1e-10);
    expectWithin(crystal.phaseNs(timeNs), phaseNs, 1e-5);
    phaseNs += integrateNs(ppmAt, timeNs, timeNs + S);
  }
});

test.each([0, 27_000])('phase is continuous at every corner of cycle %d', (cycle) => {
  const crystal = oscillatorOf({ ...MCCALL_CYCLE, positionNs: 0 });
  for (const cornerNs of [0, 125, 155, 280].map((s) => (310 * cycle + s) * S)) {
    for (const reachNs of [1, 1000]) {
      const expectedNs = 2 * reachNs * 1e-6 * mccallPpm(publishedC(cornerNs));
      expectWithin(crystal.phaseNs(cornerNs + reachNs) - crystal.phaseNs(cornerNs - reachNs), expectedNs, 1e-4);
    }
  }
});

test('nodes start evenly over the cycle', () => {
  const startsC = times(10_000, (node) => oscillatorOf(MCCALL_CYCLE, 1, node).temperatureC(0));
  for (const holdC of [-20, 85]) expectWithin(startsC.filter((c) => c === holdC).length / 10_000, 30 / 310, 0.012);
});

test('a crystal can be placed again, at any position', () => {
  const crystal = new TemperatureCycle(MCCALL_CYCLE, 5 * S);
  crystal.placeAt(-110 * S);
  expect(crystal.phaseNs(-2 * S)).toBe(new TemperatureCycle(MCCALL_CYCLE, 200 * S).phaseNs(-2 * S));
  expectWithin(crystal.temperatureC(0), publishedC(200 * S), 1e-10);
});

test('a cycle with no hold turns at once, and one with no ramp is a square wave', () => {
  const spec = { ...MCCALL_CYCLE, positionNs: 0 };
  expect(oscillatorOf({ ...spec, holdNs: 0 }).temperatureC(125 * S)).toBe(85);
  expectWithin(
    oscillatorOf({ ...spec, rampNs: 0 }).phaseNs(40 * S),
    30e3 * mccallPpm(85) + 10e3 * mccallPpm(-20),
    1e-6,
  );
});
