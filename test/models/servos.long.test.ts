import { expect, test } from 'vitest';
import { MCCALL, TOLERANCE } from '../../bench/validation/reference.ts';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { expectNear } from './support.ts';

// Hops 50 and 100 take too long for a test. They are in docs/validation.md.
test.each(Object.entries(MCCALL.clockError))(
  '%s has the clock error of the reference at hops 1 and 10',
  async (type, ns) => {
    const meansNs = [0, 0];
    for (let seed = 1; seed <= 10; seed++) {
      const { hops } = await simulate(
        loadScenario({ seed, hops: 10, duration: '360s', settle: '50s', servo: { type } }),
      );
      for (const i of [0, 1]) meansNs[i] += hops.find(({ hop }) => hop === MCCALL.hops[i]).clockErrorMaxAbsNs / 10;
    }
    for (const i of [0, 1]) expectNear(meansNs[i], ns[i], TOLERANCE.servo, `hop ${MCCALL.hops[i]}`);
  },
);

test.each(['pi', 'feed-forward', 'linreg', 'kalman'])(
  '%s leaves no error on steady clocks, also after a step',
  async (type) => {
    const { hops } = await simulate(
      loadScenario({
        ...{
          hops: 3,
          duration: '40s',
          settle: '30s',
          servo: { type },
          timestampError: '0ns',
          timestampGranularity: '0ns',
        },
        oscillator: { type: 'constant', offset: { uniform: ['-50ppm', '50ppm'] } },
        faults: [{ at: '10s', type: 'phase-step', node: 0, step: '1s' }],
      }),
    );
    expect(hops.at(-1).samples).toBeGreaterThan(70);
    expect(hops.at(-1).clockErrorMaxAbsNs).toBeLessThan(1);
  },
);
