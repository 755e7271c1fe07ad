import { expect, test } from 'vitest';
import { parseBatch } from '../../../../../src/hosts/live/batch.ts';
import { RunTimeline } from '../../../../../src/hosts/live/coordinator/pacing/timeline.ts';
import { networkOf } from '../../state/support.ts';
import { useVirtualClock } from '../../support/virtual-clock.ts';

const LONG_TURN_COST = 0.5;

/**
 * A host that works off `capacityAt(wallS)` seconds of model time a second in short turns. With `hasQuota`, the machine
 * looks idle however busy the run is.
 */
function drive(seconds, capacityAt, { batch = 'auto', hasQuota = false } = {}) {
  const advance = useVirtualClock();
  let [doneNs, idle] = [-Infinity, 1];
  const timeline = new RunTimeline(networkOf(), { speed: 'auto', batch, idleShare: () => (hasQuota ? 1 : idle) });
  const rows = [];
  for (let wallS = 0.25; wallS <= seconds; wallS += 0.25) {
    advance(250);
    const { clock, batchNs } = timeline;
    const capacity = capacityAt(wallS) / (batchNs > 25e6 ? LONG_TURN_COST : 1);
    doneNs = Math.min(clock.modelNs(), rows.length === 0 ? Infinity : doneNs + capacity * 0.25e9);
    idle = Math.max(0, 1 - clock.nsPerMs / 1e6 / capacity);
    const lagS = wallS - clock.wallMsOf(doneNs) / 1000;
    timeline.hearLag(lagS);
    timeline.adjustBatch(performance.now());
    timeline.adjustSpeed(performance.now());
    rows.push({ wallS, lagS, speed: clock.nsPerMs / 1e6, batchMs: timeline.batchNs / 1e6 });
  }
  return rows;
}

const valuesOf = (rows, key, fromS = 0) => [
  ...new Set(rows.filter((row) => row.wallS >= fromS).map((row) => row[key])),
];

test('a host with room to spare keeps short turns', () => {
  expect(
    valuesOf(
      drive(60, () => 2),
      'batchMs',
    ),
  ).toEqual([25]);
});

test.for([1.2, 0.7])('a host that manages %d in short turns takes long ones, and is never slowed', (capacity) => {
  const rows = drive(120, () => capacity);
  expect([valuesOf(rows, 'batchMs', 5), valuesOf(rows, 'speed')]).toEqual([[500], [1]]);
});

test('a run is slowed only while its turns are long, and its lag stays under a second', () => {
  const rows = drive(120, () => 0.3);
  const slowed = rows.filter(({ speed }) => speed < 1);
  expect(slowed.length).toBeGreaterThan(rows.length / 2);
  expect(valuesOf(slowed, 'batchMs')).toEqual([500]);
  expect(Math.max(...valuesOf(rows, 'lagS', 60))).toBeLessThan(1);
});

test('short turns return with the CPU', () => {
  const rows = drive(60, (wallS) => (wallS > 10 && wallS < 30 ? 0.6 : 3));
  expect([20, 45].map((atS) => rows.find(({ wallS }) => wallS === atS).batchMs)).toEqual([500, 25]);
});

test('under a quota that the idle time does not show, failed returns to short turns grow rare', () => {
  const rows = drive(600, () => 0.7, { hasQuota: true });
  const returns = rows.filter(({ batchMs }, index) => batchMs < rows[index - 1]?.batchMs);
  expect(returns.length).toBeGreaterThan(1);
  expect(returns.length).toBeLessThan(8);
  expect(valuesOf(rows, 'speed')).toEqual([1]);
});

test('a --batch that the user gives holds, and the run is slowed instead', () => {
  const rows = drive(60, () => 0.7, { batch: parseBatch('25ms') });
  expect(valuesOf(rows, 'batchMs')).toEqual([25]);
  expect(rows.at(-1).speed).toBeLessThan(0.8);
});

test.for(['10ms', '1s', '500', '', 'Auto', '-100ms'])('--batch %s is refused', (given) => {
  expect(() => parseBatch(given)).toThrow(`--batch: expected auto, or a time from 25ms to 500ms, got "${given}"`);
});
