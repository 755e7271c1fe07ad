import pino from 'pino';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RunState } from '../../../src/hosts/live/state/run-state.ts';
import { statusOf } from '../../../src/hosts/live/state/status.ts';
import { startTerminalView } from '../../../src/views/terminal/terminal.ts';
import { viewLines } from '../../../src/views/terminal/terminal-lines.ts';
import { networkOf, SECOND_DOMAIN_LOST, simulatedRun } from '../../hosts/live/state/support.ts';

beforeEach(() => void vi.useFakeTimers().stubEnv('TERM', 'xterm'));
afterEach(() => void vi.useRealTimers().unstubAllEnvs());

/** Keeps the lines on show. It knows the one control sequence that the view uses: up some rows, and erase. */
function screen(isTTY) {
  const lines = [];
  const write = (text) => {
    const [, up = 0, rest] = /^(?:\r.\[(\d+)A.\[J)?(.*)$/s.exec(text);
    lines.splice(lines.length - up, Infinity, ...rest.split('\n').slice(0, -1));
  };
  return { lines, output: { isTTY, columns: 80, rows: 24, write } };
}

test('the view is redrawn in place, below the log', () => {
  const { state, runUntil } = simulatedRun({ faults: [{ at: '10s', type: 'cut', link: [2, 3] }] });
  const { lines, output } = screen(true);
  const view = startTerminalView(state, { url: 'http://127.0.0.1:1', output });
  expect(lines.at(-1)).toContain('starting: 4/4 nodes up');
  for (const timeS of [5, 20]) {
    pino({}, view).warn(`before ${timeS}`);
    runUntil(timeS);
    vi.advanceTimersByTime(500);
  }
  view.stop();
  view.write('after\n');
  const expected = [
    /4 nodes/,
    /127.0.0.1:1/,
    /before 5/,
    /before 20/,
    /^20 s, FAULT, 2\/3 in sync, lag 4.00 ms$/,
    /^worst {2}clock error [\d.]+ µs at node 3, TE [\d.]+ µs at node 3, filtered TE/,
    /^apart {2}[\d.]+ µs between nodes 0 and 3$/,
    /^! +TE, filtered TE, clock error are over the limit of 1.00 µs$/,
    /^! +node 3 in holdover$/,
    /^nodes {2}G==h$/,
    /h holdover \(1\)/,
    /^\|TE\| {4}.*█/,
    /hop 2: [\d.]+ ns/,
    /^fault .*cut/i,
    /^after$/,
  ];
  expect(lines).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test('without a terminal there are plain lines, when a count changes and otherwise rarely', () => {
  const state = new RunState({ ...networkOf(), name: 'a\x1b[2Jb' }, 1);
  const { lines, output } = screen(false);
  const view = startTerminalView(state, { output });
  vi.advanceTimersByTime(3000);
  state.nodeUp(0);
  vi.advanceTimersByTime(9000);
  view.stop();
  expect(lines).toEqual([
    expect.stringMatching(/^a\ufffd\[2Jb: 4 nodes/),
    'starting: 0/4 nodes up',
    'starting: 1/4 nodes up',
  ]);
});

test('the link carries a token after a #, and comes again once all is well', () => {
  const { state, runUntil } = simulatedRun();
  const { lines, output } = screen(false);
  const view = startTerminalView(state, { url: 'http://localhost:1', token: 'a&b c', output });
  runUntil(2);
  vi.advanceTimersByTime(30_000);
  view.stop();
  const link = 'Live page: http://localhost:1/#token=a%26b%20c  Metrics: http://localhost:1/metrics';
  expect(lines.slice(1, 5)).toEqual([link, 'starting: 4/4 nodes up', expect.stringMatching(/^2 s, all is well/), link]);
  expect(lines.filter((line) => line === link)).toHaveLength(2);
});

test('under hot standby the view counts the nodes by state and selected domain', () => {
  const { state, runUntil } = simulatedRun({ extends: 'hot-standby', faults: [{ at: '11s', type: 'stop', node: 0 }] });
  runUntil(13);
  expect(viewLines(state, statusOf(state), 80)).toContain('backup 3 not redundant; 3 on domain 1');
});

test('one node that is down among a thousand still shows in 80 columns', () => {
  const state = new RunState(networkOf({ hops: 1000 }), 1);
  for (let node = 0; node <= 1000; node++) if (node !== 500) state.nodeUp(node);
  state.setModelTime(0, 0);
  const [, , strip] = viewLines(state, statusOf(state), 80);
  expect(strip).toMatch(/^nodes {2}\.{35}X\.{36}$/);
});

test('a loss in the second domain shows in the count and the marks, and figures of the first say so', () => {
  const { state, runUntil } = simulatedRun(SECOND_DOMAIN_LOST);
  runUntil(14);
  const view = viewLines(state, statusOf(state), 80).join('\n');
  for (const line of [/ 0\/3 in sync/, /^nodes {2}hhhG$/m, /^apart .* in domain 0$/m, /hop 3: .* in domain 0$/m])
    expect(view).toMatch(line);
});
