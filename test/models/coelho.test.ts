import { describe, expect, test } from 'vitest';
import { changesOfCoupling, clockTargetIn, SEPARATE } from '../../bench/validation/experiments/outage.ts';
import { SMALL_STEPS_NS, stepResponse, TICK_NS, tickBoundNs } from '../../bench/validation/experiments/pi-step.ts';

test('the response to each step follows the difference equation, but for what whole ticks feed back', async () => {
  for (const stepNs of [...SMALL_STEPS_NS, 5000, -20_000, 50_001]) {
    const response = await stepResponse(stepNs);
    expect(response.length).toBeGreaterThan(35);
    for (const { runNs, equationNs } of response) {
      expect(Math.abs(runNs - equationNs), `a step of ${stepNs} ns`).toBeLessThanOrEqual(tickBoundNs());
      // The clock moves by whole ticks only.
      expect(Math.abs(Math.sin((Math.PI * (runNs + stepNs)) / TICK_NS))).toBeLessThan(0.01);
    }
  }
});

/** The most that the target's error moves between two samples, beyond what 1 ppm and its ticks explain. */
const largestJumpNs = (samples) =>
  Math.max(
    ...samples.slice(1).map(({ targetErrorNs, timeNs }, i) => {
      const allowedNs = 1e-6 * (timeNs - samples[i].timeNs) + 2 * TICK_NS;
      return Math.abs(targetErrorNs - samples[i].targetErrorNs) - allowedNs;
    }),
  );

describe.each([
  ['a shared', 'shared'],
  ['a separate', SEPARATE],
])('a ClockTarget on %s oscillator', (_, oscillator) => {
  test.each(['always', { maxJump: '20us' }])('decouples with no jump, and recouples given %j', async (recouple) => {
    const samples = await clockTargetIn({ oscillator, recouple });
    const [off, on, ...more] = changesOfCoupling(samples);
    expect([off.coupled, on.coupled, more]).toEqual([false, true, []]);
    expect(off.timeS).toBe(samples.find(({ inSync }) => !inSync).timeNs / 1e9);
    expect(Math.abs(off.jumpNs)).toBeLessThanOrEqual(TICK_NS);
    expect(largestJumpNs(samples.filter(({ timeNs }) => timeNs / 1e9 < on.timeS))).toBeLessThan(0);
    // Syncs are back at 15 s, and pull the receiver's clock in. The target stays where it was until that is in sync.
    const pullingIn = samples.filter(({ timeNs, inSync }) => timeNs > 15e9 && !inSync);
    expect(Math.abs(pullingIn.at(-1).clockErrorNs)).toBeLessThan(1000);
    expect(Math.max(...pullingIn.map(({ targetErrorNs }) => targetErrorNs))).toBeLessThan(-2900);
    // It had fallen behind by 1 ppm for over 3 s.
    expect(on.jumpNs).toBeGreaterThan(3000);
    expect(Math.abs(samples.at(-1).targetErrorNs)).toBeLessThanOrEqual(2 * TICK_NS);
  });

  test.each(['never', { maxJump: '1us' }])('runs on, decoupled, given %j', async (recouple) => {
    const samples = await clockTargetIn({ oscillator, recouple });
    expect(changesOfCoupling(samples).map(({ coupled }) => coupled)).toEqual([false]);
    expect(largestJumpNs(samples)).toBeLessThan(0);
    expect(samples.at(-1).inSync).toBe(true);
    // 1 ppm for 12 s.
    expect(samples.at(-1).targetErrorNs / 1e3).toBeCloseTo(-12, 0);
  });

  test("does not follow a step of the receiver's clock unless allowed", async () => {
    const step = [{ at: '10s', type: 'phase-step', node: 0, step: '1s' }];
    const refused = (await clockTargetIn({ oscillator, recouple: { maxJump: '1ms' } }, step)).at(-1);
    expect(refused).toMatchObject({ inSync: true, targetInSync: false });
    expect(refused.targetErrorNs / 1e9).toBeCloseTo(-1, 5);
    const allowed = (await clockTargetIn({ oscillator, recouple: 'always' }, step)).at(-1);
    expect(allowed.targetInSync).toBe(true);
    expect(Math.abs(allowed.targetErrorNs)).toBeLessThanOrEqual(2 * TICK_NS);
  });
});
