import { describe, expect, test } from 'vitest';
import { scratchDir } from '../support/cli.ts';
import { guardedAsRoot } from '../support/stack.ts';
import { simulateStacks } from '../support/stack-run.ts';
import { useCompiler } from './programs/compile.ts';

const compile = useCompiler();

/** What waits.c asks for. Its other calls return at once. */
const WAITS_NS = {
  nanosleep: 20_000_007,
  'absolute sleep': 30e6,
  timerfd: 20e6,
  'timerfd, periodic': 35e6,
  ppoll: 20e6,
  'ppoll, timeout': 15_000_001,
  'select, timeout': 25e6,
  epoll: 20e6,
  'epoll, removed': 10e6,
  'epoll, closed': 10e6,
  'setitimer, in a sleep': 20e6,
  'setitimer, in poll': 30e6,
  'setitimer, restarting a read': 35e6,
  'setitimer, blocked': 25e6,
  'setitimer, ignored': 25e6,
};

const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => {
      const [result, ns] = line.split(' | ');
      return { what: result.split(':')[0], result, ns: ns && Number(ns) };
    });

test('waits, timers and messages give what the real kernel gives, after exactly the time asked for', async () => {
  const program = await compile('waits');
  const real = linesOf((await guardedAsRoot([program])).stdout);
  const scenario = { hops: 1, duration: '1s', stack: 'own' };
  const emulated = linesOf((await simulateStacks(scratchDir(), scenario, ['--program', `own=${program}`])).log(1));

  expect(real.at(-1).result).toBe('recv, empty: EAGAIN');
  expect(emulated.map(({ result }) => result)).toEqual(real.map(({ result }) => result));
  const waits = emulated.filter(({ ns }) => ns > 0);
  expect(Object.fromEntries(waits.map(({ what, ns }) => [what, ns]))).toEqual(WAITS_NS);
  for (const { what, ns } of real) if (what in WAITS_NS) expect(ns, what).toBeGreaterThanOrEqual(WAITS_NS[what]);
});

describe.each(['static', 'dynamic'])('a %s program', (linking) => {
  test('reads model time through the vDSO: true on its monotonic clocks, and 50 ppm fast on the others', async () => {
    const scenario = { hops: 1, duration: '1001s', syncInterval: '16s', pdelayInterval: '16s', stack: 'own' };
    const args = ['--set', 'oscillator={ type: constant, offset: 50ppm }'];
    args.push('--program', `own=${await compile('clocks', linking)}`);
    const log = (await simulateStacks(scratchDir(), scenario, args)).log(1);
    const [before, after] = log.split('\n', 2).map((line) => line.split(' ').map(BigInt));
    const [monotonic, realtime] = [Array(4).fill(1000e9), Array(3).fill(1000.05e9)];

    // A daemon starts within 100 ms of its node. Each of two readings is rounded.
    expect(before[0]).toBeLessThanOrEqual(100e6);
    for (const [index, span] of [...monotonic, ...realtime, 1000.05e6, 1000.05].entries())
      expect(Math.abs(Number(after[index] - before[index]) - span), `clock ${index}`).toBeLessThanOrEqual(1);
    expect(after.slice(-2)).toEqual([after[4] / 1000n, after[4] / 1_000_000_000n]);
  });
});
