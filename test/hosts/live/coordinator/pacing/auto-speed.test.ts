import { expect, test } from 'vitest';
import { AutoSpeed, startingSpeed } from '../../../../../src/hosts/live/coordinator/pacing/auto-speed.ts';
import { ModelClock } from '../../../../../src/hosts/live/model-clock.ts';

/** A host that works off `capacityAt(wallS)` seconds of model time a second, and tells its lag a quarter second late. */
function drive(seconds, capacityAt, speed = 1) {
  const [clock, auto, rows] = [new ModelClock(speed, 0, 0), new AutoSpeed(speed, 0), []];
  let doneNs = 0;
  for (let wallS = 0.25; wallS <= seconds; wallS += 0.25) {
    const modelNs = clock.modelNs(wallS * 1000);
    doneNs = Math.min(modelNs, doneNs + capacityAt(wallS) * 0.25e9);
    const toldLagS = rows.at(-1)?.lagS ?? 0;
    rows.push({ wallS, modelS: modelNs / 1e9, lagS: wallS - clock.wallMsOf(doneNs) / 1000 });
    const changed = auto.check(wallS, toldLagS);
    if (changed) clock.setPace({ modelNs, speed: changed });
  }
  return (fromS) => {
    const kept = rows.filter(({ wallS }) => wallS >= fromS);
    return {
      worstLagS: Math.max(...kept.map(({ lagS }) => lagS)),
      speed: (kept.at(-1).modelS - kept[0].modelS) / (seconds - fromS),
    };
  };
}

test('a host that keeps up runs in real time', () => {
  expect(drive(30, () => 3)(1).speed).toBe(1);
});

test.for([0.9, 0.5, 0.2, 0.05])('a host that manages %d is used nearly in full, with a lag under 1 s', (capacity) => {
  const { worstLagS, speed } = drive(200, () => capacity)(60);
  expect(worstLagS).toBeLessThan(1);
  expect(speed).toBeGreaterThan(0.85 * capacity);
});

test('when half of the CPU goes, the lag stays under 2 s, and real time returns with the CPU', () => {
  const from = drive(80, (wallS) => (wallS > 10 && wallS < 40 ? 0.55 : 1.1));
  expect(from(1).worstLagS).toBeLessThan(2);
  expect(from(50).speed).toBeCloseTo(1, 9);
});

test('101 cold nodes on 2 cores start slowly enough for a lag under 2 s, and small networks at once in real time', () => {
  const from = drive(40, (wallS) => Math.min(1.5, 0.3 + 0.1 * wallS), startingSpeed(101, 2));
  expect(from(0.25).worstLagS).toBeLessThan(2);
  expect(from(20).speed).toBeCloseTo(1, 9);
  expect(startingSpeed(21, 2)).toBe(1);
});

test('real time is back within 12 s of a stall of 10 s', () => {
  expect(drive(40, (wallS) => (wallS > 5 && wallS <= 15 ? 0 : 3))(27).speed).toBeCloseTo(1, 9);
});
