import { expect } from 'vitest';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { record } from '../../../src/study/characterize/record.ts';
import { atRest, rigOf, syncIntervalS } from '../../../src/study/characterize/rig.ts';

/** Node 1 of a scenario with these keys, warmed up for 240 Syncs. */
export function benchOf(keys, plugins = [], node = 1) {
  const rig = rigOf(compile(loadScenario({ hops: 3, ...keys })), node);
  const intervalS = syncIntervalS(rig);
  const run = (task) => record({ ...task, plugins });
  return { rig, resting: atRest(rig), intervalS, warmUpS: 240 * intervalS, limitNs: 1000, amplitudeNs: 1000, run };
}

/**
 * A PI loop that acts once in T seconds. With offset e, the integral falls by ki·T·e, the rate is the integral less kp·e,
 * and the clock gains rate·T by the next Sync. So the open loop is L = (kp·T + ki·T²·z / (z - 1)) / (z - 1), and
 * H = L / (1 + L). The figures come from a scan of 200,000 frequencies.
 */
export function piLoop(kp, ki, T) {
  const dbAt = (hz) => {
    const angle = 2 * Math.PI * hz * T;
    const [x, y] = [Math.cos(angle), Math.sin(angle)];
    // Both sides of the fraction, times (z - 1)².
    const [re, im] = [kp * T * (x - 1) + ki * T * T * x, (kp * T + ki * T * T) * y];
    return 20 * Math.log10(Math.hypot(re, im) / Math.hypot(re + (x - 1) ** 2 - y * y, im + 2 * (x - 1) * y));
  };
  let [bandwidthHz, peakingDb] = [0, 0];
  for (let i = 200_000; i > 0; i--) {
    const hz = 0.5 / T / 10 ** (i / 40_000);
    peakingDb = Math.max(peakingDb, dbAt(hz));
    if (dbAt(hz) >= 10 * Math.log10(0.5)) bandwidthHz = hz;
  }
  /** The errors at the Syncs after a step of the grandmaster's phase, in ns, and of its frequency, in ns/s. */
  const errorsAfter = (phaseNs, nsPerS) => {
    let [errorNs, integral] = [-phaseNs, 0];
    return Array.from({ length: 500 }, () => {
      const seenNs = errorNs;
      integral -= ki * T * seenNs;
      errorNs += (integral - kp * seenNs - nsPerS) * T;
      return seenNs;
    });
  };
  return { dbAt, bandwidthHz, peakingDb, errorsAfter };
}

export const expectNear = (value, wanted, share) =>
  expect(Math.abs(value / wanted - 1), `${value} for ${wanted}`).toBeLessThan(share);

export function expectLoop(transfer, loop) {
  expectNear(transfer.bandwidthHz, loop.bandwidthHz, 0.02);
  expect(Math.abs(transfer.peakingDb - loop.peakingDb)).toBeLessThan(0.1);
  expect(transfer.points.length).toBeGreaterThan(50);
  for (const { hz, db } of transfer.points.filter(({ db }) => db > -10))
    expect(Math.abs(db - loop.dbAt(hz)), `${hz} Hz`).toBeLessThan(0.1);
}
