import { expect, test } from 'vitest';
import { evenRuns } from '../../src/support/even-runs.ts';

test('runs keep their order, and are as even as can be', () => {
  expect(evenRuns([...'abcdefg'], 3).map((run) => run.join(''))).toEqual(['abc', 'de', 'fg']);
  expect(evenRuns([0, 1], 2)).toEqual([[0], [1]]);
});
