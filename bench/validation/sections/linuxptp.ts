import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { guarded, lacksDaemons } from '../../../test/support/stack.ts';
import { CASES, OSCILLATORS, runCase, runChain, timestampNoise } from '../experiments/ptp4l.ts';
import { gainsAt } from '../experiments/ptp4l-loop.ts';
import { difference, figure, type Page, table } from '../page.ts';

const SETTLE_S = 120;
/** The two chains draw their timestamp errors apart, so where those are all the noise, chance needs this long to fall to 3%. */
const [SPAN_S, NOISE_SPAN_S] = [600, 3600];

async function cases(page: Page, dir: string): Promise<string> {
  const rows = [];
  for (const each of CASES) {
    const { name, expectedNs, toleranceNs } = each;
    const { meanNs, departureNs } = await runCase(dir, each);
    const departure = page.check(`ptp4l, ${name}`, departureNs <= toleranceNs, figure(departureNs));
    rows.push([name, expectedNs === 0 ? 0 : figure(expectedNs), figure(meanNs), departure, figure(toleranceNs)]);
  }
  return table(['Case', 'Closed form', 'Mean', 'Largest departure', 'Tolerance'], rows);
}

async function longChain(page: Page, dir: string): Promise<string> {
  const chain = { hops: 30, oscillator: OSCILLATORS['Constant offsets'], settleS: SETTLE_S, spanS: SPAN_S };
  const sdNsAt = await runChain(dir, 'ptp4l', chain);
  const rows = [10, 20, 30].map((hop) => {
    const { sdNs, standardError } = timestampNoise(hop, SPAN_S);
    const isNear = Math.abs(sdNsAt(hop) / sdNs - 1) <= 3 * standardError;
    const checked = page.check(`ptp4l, hop ${hop} of a chain`, isNear, difference(sdNsAt(hop), sdNs));
    return [hop, figure(sdNsAt(hop)), figure(sdNs), checked, `${(300 * standardError).toFixed(0)}%`];
  });
  return table(['Hop', 'Deviation', 'Closed form', 'Difference', 'Tolerance'], rows);
}

async function bothChains(page: Page, dir: string): Promise<string> {
  const rows = [];
  for (const [name, oscillator] of Object.entries(OSCILLATORS)) {
    const spanS = name === 'Constant offsets' ? NOISE_SPAN_S : SPAN_S;
    const chain = { hops: 10, oscillator, settleS: SETTLE_S, spanS };
    const [ours, theirs] = await Promise.all([runChain(dir, 'ours', chain), runChain(dir, 'ptp4l', chain)]);
    for (const hop of [1, 5, 10]) {
      const [own, , checked] = page.compare(`Boundary clocks, ${name}, hop ${hop}`, ours(hop), theirs(hop), 0.1);
      rows.push([name, `${spanS} s`, hop, own, figure(theirs(hop)), checked]);
    }
  }
  return table(['Oscillators', 'Over', 'Hop', 'Ours', 'ptp4l', 'Difference'], rows);
}

export async function linuxptp(page: Page): Promise<string> {
  const reason = lacksDaemons('ptp4l');
  if (reason) throw new Error(`the section linuxptp ${reason}. --only chooses the others`);
  const version = (await guarded(['/usr/sbin/ptp4l', '-v'])).stdout;
  const { kp, ki } = gainsAt(0.125);
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-validate-'));
  try {
    return `## linuxptp

The true clock error of an unmodified ptp4l ${version} with its shipped configurations, behind our ideal grandmaster. Its
oscillator is at +50 ppm, and timestamps are exact unless a row says otherwise.

${await cases(page, dir)}

A daemon's times are whole nanoseconds, which can put an offset 2 ns off. The tolerance is the most that its loop can make of
that, for each daemon on the way, and half a tick more with ticks. Under a drift D the error is D T / ki, where gPTP.cfg has
T = 125 ms, kp = ${figure(kp)} and ki = ${figure(ki)}.

In a chain with gPTP.cfg, constant offsets, 8 ns ticks and ±6 ns of error, each loop multiplies the noise of those before it.
The closed form sums their spectra. The tolerance is three standard errors of a run of ${SPAN_S} s.

${await longChain(page, dir)}

### Our boundary clocks against ptp4l

The deviation of the clock error in two chains of ten, with those timestamps and the same oscillators. Ours has \`relay: boundary\`, kpKo ${figure(kp)},
kiKo ${figure(ki / 0.125)}, a Sync every 125 ms, and the median of ten link delays, one a second. The two share no protocol or servo
code, only the model of the hardware. The tolerance is 10%.

Our Sync interval varies by ±4 µs here, as a daemon's does. At exactly 125 ms each Sync leaves at the same point of a tick, which
takes the tick's noise out of one of an offset's two timestamps, and 8% out of the deviation with constant offsets.

${await bothChains(page, dir)}`;
  } finally {
    rmSync(dir, { recursive: true });
  }
}
