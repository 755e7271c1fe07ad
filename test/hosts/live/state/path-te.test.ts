import { expect, test } from 'vitest';
import { PathTe } from '../../../../src/hosts/live/state/path-te.ts';

const sync = (timeS, teNs, changes = {}) => ({
  timeNs: timeS * 1e9,
  teNs,
  grandmaster: 0,
  hop: 2,
  inSync: true,
  ...changes,
});

test.for([{ grandmaster: 1 }, { domain: 1 }, { hop: 3, inSync: false }])(
  'a Sync with %j begins another path',
  (changes) => {
    const path = new PathTe();
    for (const sample of [sync(1, -800), sync(2, 10, changes), sync(3, 30, changes)]) path.add(sample, 0);
    expect([path.window.meanNs, path.dteRange(0, 5, undefined)]).toEqual([20, { minNs: -10, maxNs: 10 }]);
  },
);

test('a Sync by the old path that is reported after the change is left out', () => {
  const path = new PathTe();
  path.restartAfter(2e9);
  for (const sample of [sync(2, -800), sync(3, 30)]) path.add(sample, 0);
  expect(path.window.meanNs).toBe(30);
});
