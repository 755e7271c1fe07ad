import { expect, test } from 'vitest';
import { describeFault, faultToDocument, parseFault } from '../../../src/scenario/compile/faults.ts';
import { networkOf, refusalOf } from '../support.ts';

const network = networkOf({ hops: 5, start: '30d' });
const atNs = 30 * 86_400e9 + 2_000_000_001;

test.each([
  [{ type: 'cut', link: [2, 1], for: '5s' }, { forNs: 5e9, link: [2, 1] }, 'cut link 2-1 for 5s'],
  [{ type: 'restore', link: [1, 2] }, {}, 'restore link 1-2'],
  [{ type: 'loss', probability: '1.1%' }, { probability: 0.011, delayNs: 0 }, 'lose 1.1% of messages on every link'],
  [
    { type: 'delay', link: [1, 2], direction: 'upstream', messages: 'Sync', delay: '3us' },
    { messages: ['Sync'], probability: 1, delayNs: 3000 },
    'delay all Sync messages from node 2 to node 1 by 3us',
  ],
  [{ type: 'duplicate', link: [0, 1] }, { direction: 'both', delayNs: 10e3 }, 'duplicate all messages on link 0-1'],
  [{ type: 'reorder', probability: 0.5 }, { delayNs: 20e6 }, 'reorder 50% of messages on every link by 20ms'],
  [{ type: 'corrupt', direction: 'downstream' }, { delayNs: 0 }, 'corrupt all messages downstream on every link'],
  [
    { type: 'asymmetry', link: [1, 2], asymmetry: '-40ns' },
    { asymmetryNs: -40 },
    'set the asymmetry of link 1-2 to -40ns',
  ],
  [{ type: 'stop', node: 0, for: '1s' }, { node: 0, forNs: 1e9 }, 'stop node 0 for 1s'],
  [{ type: 'start', node: 5 }, { node: 5 }, 'start node 5'],
  [{ type: 'phase-step', node: 1, step: '-2.5s' }, { stepNs: -2.5e9 }, 'step the clock of node 1 by -2.5s'],
  [{ type: 'frequency-step', node: 1, step: '300ppb' }, { stepPpm: 0.3 }, 'step the frequency of node 1 by 0.3ppm'],
  [{ type: 'heat', node: 1, rate: '-2K/s' }, { rateKPerS: -2, ppmPerK: 1 }, 'cool node 1 at 2K/s'],
])('%j is read, described, and written so that a scenario replays it', (document, numbers, description) => {
  const fault = parseFault(document, network, atNs);
  expect(fault).toMatchObject({ type: document.type, atNs, ...numbers });
  expect(describeFault(fault)).toBe(description);
  const written = faultToDocument(fault, network);
  expect(written.at).toBe('2.000000001s');
  expect(networkOf({ hops: 5, start: '30d', faults: [written] }).faults).toStrictEqual([fault]);
});

test("a fault's own time counts from the start of the run", () => {
  expect(parseFault({ at: '1s', type: 'stop', node: 1 }, network, atNs).atNs).toBe(30 * 86_400e9 + 1e9);
});

test.each([
  [null, /^fault: expected keys and their values/],
  [{ type: 'cutt' }, /^fault\.type: .*Did you mean cut\?$/],
  [{ type: 'cut', link: [1, 3] }, /^fault\.link: .*node 1 is linked only to 0, 2$/],
  [{ type: 'cut', link: [5, 6] }, /^fault\.link: .*there is no node 6/],
  [{ type: 'stop', node: 6 }, /^fault\.node: expected a node from 0 to 5, but got 6$/],
  [{ type: 'start', node: 1, for: '1s' }, /^fault\.for: unknown key/],
  [{ type: 'loss', probability: 5 }, /^fault\.probability: .*but got 5$/],
  [{ type: 'loss', probability: '101%' }, /^fault\.probability: .*but got "101%"$/],
  [{ type: 'loss', messages: ['FollowUp'] }, /Did you mean Follow_Up\?$/],
  [{ type: 'asymmetry', link: [0, 1], asymmetry: '1us' }, /^fault\.asymmetry: expected no more than the link's delay/],
  [{ type: 'stop', node: 1, at: '71d' }, /^fault: expected it to end by 100d/],
  [{ type: 'heat', node: 1, for: '1d' }, /^fault: expected a frequency offset within/],
])('%j is refused', (document, reason) => {
  expect(refusalOf(() => parseFault(document, network, atNs))).toMatch(reason);
});

test('steps back add up, with those of the scenario, to at most a day', () => {
  const step = { at: '1s', type: 'phase-step', node: 0, step: '-13h' };
  const stepped = networkOf({ hops: 2, faults: [step, { ...step, node: 1 }] });
  expect(refusalOf(() => parseFault(step, stepped))).toMatch(/node 0 to set it back by at most 1d, but got 26h$/);
  expect(refusalOf(() => networkOf({ timeOffset: '-12h', faults: [step] }))).toMatch(/^faults: .*but got 25h$/);
});
