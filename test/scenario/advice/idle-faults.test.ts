import { expect, test } from 'vitest';
import { refuseIdleFault } from '../../../src/scenario/advice/idle-faults.ts';
import { parseFault } from '../../../src/scenario/compile/faults.ts';
import { networkOf, refusalOf } from '../support.ts';

const faults = [
  { at: '1s', for: '9s', type: 'cut', link: [1, 2] },
  { at: '1s', type: 'stop', node: 3 },
  { at: '1s', for: '1s', type: 'stop', node: 1 },
  { at: '1s', type: 'loss' },
];
const network = networkOf({ hops: 3, faults });
const injectAt5s = (document, into = network) => refuseIdleFault(parseFault(document, into, 5e9), into);

test.for([
  [{ type: 'start', node: 1 }, 'node: node 1 is already running at 5s'],
  [{ type: 'restore', link: [0, 1] }, 'link: no fault names link 0-1 at 5s'],
  [{ type: 'end', fault: 3 }, 'fault: fault #3 is over already'],
  [{ type: 'cut', link: [2, 1], for: '5s' }, 'link: fault #1 already cuts link 2-1 for all that time'],
  [{ type: 'stop', node: 3 }, 'node: fault #2 already stops node 3 for all that time'],
  [{ type: 'loss', probability: '0%' }, 'probability: it is 0'],
  [{ type: 'phase-step', node: 1, step: '0ns' }, 'step: it is 0'],
  [{ type: 'frequency-step', node: 1, step: '0ppm' }, 'step: it is 0'],
  [{ type: 'heat', node: 1, rate: '0K/s' }, 'rate: it is 0'],
  [{ type: 'heat', node: 1, sensitivity: '0ppm/K' }, 'sensitivity: it is 0'],
  [{ type: 'loss', messages: ['Announce', 'Delay_Req'] }, 'messages: no link carries Announce or Delay_Req'],
  [{ type: 'loss', messages: ['Pdelay_Req'], domain: 0 }, 'messages: no link carries Pdelay_Req of domain 0'],
])('%j is refused in a live run, but loads in a scenario', ([document, reason]) => {
  expect(refusalOf(() => injectAt5s(document))).toBe(`fault.${reason}, so this would do nothing`);
  expect(networkOf({ hops: 3, faults: [...faults, { at: '5s', ...document }] }).faults).toHaveLength(5);
});

test("an unaware switch's clock cannot be disturbed", () => {
  const switched = networkOf({ extends: 'loaded-unaware' });
  expect(refusalOf(() => injectAt5s({ type: 'heat', node: 1 }, switched))).toContain('an unaware switch');
});

test.for([
  { type: 'start', node: 3 },
  { type: 'restore', link: [2, 1] },
  { type: 'end', fault: 1 },
  { type: 'end', fault: 4 },
  { type: 'cut', link: [1, 2], for: '6s' },
  { type: 'stop', node: 1 },
  { type: 'asymmetry', link: [1, 2], asymmetry: '0ns' },
  { type: 'loss', messages: ['Announce', 'Sync'] },
])('%j is taken', (document) => {
  expect(() => injectAt5s(document)).not.toThrow();
});
