import { describe, expect, test } from 'vitest';
import { run } from './support-commands.ts';

test('a third domain is judged under hot standby', async () => {
  const domains = [0, 1, 2].map((number) => ({ number, grandmaster: number }));
  const standby = { hops: 3, hotStandby: true, domains, duration: '25s' };
  expect((await run(standby)).limit.result).toBe('met');
  const faults = [
    { at: '12s', type: 'loss', link: [2, 3], domain: 2 },
    { at: '13s', type: 'frequency-step', node: 2, step: '500ppb' },
  ];
  expect((await run({ ...standby, faults })).limit).toMatchObject({ result: 'missed', node: 3 });
});

describe('two grandmasters for a short time', () => {
  const elected = { hops: 3, roles: 'elected', duration: '30s' };
  const lost = { at: '15s', for: '2500ms', type: 'loss', link: [1, 2] };

  test.each([
    ['across a link that loses all', { faults: [lost] }, 'missed'],
    ['on a ring whose other way is intact', { hops: 5, topology: 'ring', faults: [lost] }, 'met'],
    [
      'after a stop, with a little loss everywhere',
      {
        faults: [
          { at: '0s', type: 'loss', probability: '1%' },
          { at: '15s', type: 'stop', node: 0 },
        ],
      },
      'met',
    ],
  ])('%s are %s', async (_, changes, result) => {
    expect((await run({ ...elected, limit: '1ms', ...changes })).limit.result).toBe(result);
  });
});
