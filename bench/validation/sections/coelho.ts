import { changesOfCoupling, clockTargetIn, SEPARATE } from '../experiments/outage.ts';
import { SMALL_STEPS_NS, stepResponse, TICK_NS, tickBoundNs } from '../experiments/pi-step.ts';
import { figure, type Page, table } from '../page.ts';

async function worstDepartureNs(stepNs: number): Promise<number> {
  return Math.max(...(await stepResponse(stepNs)).map(({ runNs, equationNs }) => Math.abs(runNs - equationNs)));
}

async function controller(page: Page): Promise<string> {
  const response = await stepResponse(800);
  const sweepNs = [];
  for (const stepNs of SMALL_STEPS_NS) sweepNs.push(await worstDepartureNs(stepNs));
  const worstNs = Math.max(...sweepNs);
  return `With offset x and a Sync every T = 125 ms, the loop should follow x[k+1] = x[k] − T (Kp x[k] + Ki T Σx), with Kp 4.23 and
Ki 9.62. The clock moves by whole ticks of ${TICK_NS} ns, so each offset is up to half a tick off. The loop feeds that back, and can
make it ${figure(tickBoundNs())} ns. Over ${sweepNs.length} steps of the grandmaster between −1000 ns and 1000 ns, the offsets depart from the equation by at
most ${page.check('Coelho et al., step response', worstNs <= tickBoundNs(), `${figure(worstNs)} ns`)}, and ${sweepNs.filter((ns) => ns <= TICK_NS).length} of the responses stay within one tick.

${page.plot('coelho-step', {
  title: 'coelho-pi: the offset after the grandmaster steps by 800 ns',
  x: { label: 'Time since the step (s)' },
  y: { label: 'Offset (ns)' },
  series: [
    { label: 'Difference equation', points: response.map(({ timeS, equationNs }) => [timeS, equationNs]) },
    { label: 'Simulated', style: 'dots', points: response.map(({ timeS, runNs }) => [timeS, runNs]) },
  ],
})}`;
}

const RULES = [
  ['always', 'always', true],
  ['{ maxJump: 20us }', { maxJump: '20us' }, true],
  ['{ maxJump: 1us }', { maxJump: '1us' }, false],
  ['never', 'never', false],
] as const;

async function coupling(page: Page): Promise<string> {
  const rows = [];
  for (const [name, oscillator] of Object.entries({ shared: 'shared', separate: SEPARATE })) {
    for (const [rule, recouple, allowed] of RULES) {
      const [off, on] = changesOfCoupling(await clockTargetIn({ oscillator, recouple }));
      const what = `Coelho et al., ClockTarget on a ${name} oscillator, ${rule}`;
      const recoupling = on ? `at ${figure(on.timeS)} s, by a jump of ${figure(on.jumpNs)} ns` : 'no';
      rows.push([
        ...[name, `\`${rule}\``],
        page.check(
          what,
          Math.abs(off?.jumpNs ?? Infinity) <= TICK_NS,
          `${off?.jumpNs.toFixed(0).replace('-', '−')} ns`,
        ),
        page.check(what, (on !== undefined) === allowed, recoupling),
      ]);
    }
  }
  return table(['Oscillator', '`recouple`', 'Change of error on decoupling', 'Recouples'], rows);
}

export async function coelho(page: Page): Promise<string> {
  return `## Coelho, Obradovic and Steindl

Coelho, Obradovic and Steindl, "A proved model for the synchronization of a ClockSlave", version 3. Preset: \`coelho-pi\`.
It publishes rules, and no values or gains.

${await controller(page)}

ClockTarget time must be continuous when it decouples, and may jump only when the application lets it couple. Here the
link is cut from 10 s to 15 s, and the grandmaster runs 1 ppm fast from 12 s. A change within a tick is the counter's own
granularity.

${await coupling(page)}`;
}
