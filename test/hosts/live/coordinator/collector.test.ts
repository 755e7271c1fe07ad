import { expect, test } from 'vitest';
import { Collector } from '../../../../src/hosts/live/coordinator/collector.ts';
import { describeVerdict } from '../../../../src/results/limits/verdict.ts';
import { runNotes } from '../../../../src/results/text/describe.ts';
import { recorderFor, sampleAt } from '../../../results/support.ts';

/** A monitor of three nodes, with no live view. Node 0 leads. */
function monitorOf(document) {
  const { network, recorder } = recorderFor({ duration: '60s', limit: '1us', ...document });
  const state = new Proxy({ network }, { get: (known, name) => known[name] ?? (() => {}) });
  const collector = new Collector({ state, recorder, capture: undefined }, { warn() {} });
  const report = (node, toS, events) => {
    const nodes = [{ status: { node }, host: { lostDatagrams: 0 }, reachedNs: toS * 1e9 }];
    collector.take({ events, nodes, droppedEvents: 0 }, new Set([node]));
  };
  const enter = (node, atS, state) => report(node, atS, [{ change: { node, timeNs: atS * 1e9, state } }]);
  const follow = (node, fromS, toS, changes) => {
    const events = Array.from({ length: (toS - fromS) * 8 }, (_, i) => ({
      sample: sampleAt(node, fromS + i / 8, changes),
    }));
    report(node, toS, events);
  };
  collector.joined([0, 1, 2], []);
  for (const node of [0, 1, 2]) enter(node, 0, node === 0 ? 'grandmaster' : 'in-sync');
  return { collector, report, enter, follow, finish: () => collector.finish(60e9, false) };
}

test('no limit is met across the loss of a process, however soon another takes its place', () => {
  const { collector, enter, follow, finish } = monitorOf();
  follow(1, 0, 60);
  follow(2, 0, 20);
  collector.left([2]);
  collector.joined([2], [2]);
  enter(2, 21, 'out-of-sync');
  follow(2, 21, 22, { inSync: false, clockErrorNs: 5e9 });
  follow(2, 22, 60);
  const summary = finish();
  expect(summary.limit).toMatchObject({ result: 'unknown', unmeasured: [{ fromS: 20, toS: 21, nodes: [2] }] });
  expect(describeVerdict(summary.limit)).toContain('clock error is 5 s, at hop 2 during its start-up');
  expect(runNotes(summary)).toContain('The table leaves out node 2 from 20 s to 21 s, when nothing was measured.');
});

test.each([
  ['a process that only lost its connection', 20, []],
  ['a process that was replaced within the settling time', 5, [2]],
])('%s costs no verdict', (_, atS, restarted) => {
  const { collector, enter, follow, finish } = monitorOf({ settle: '10s' });
  follow(1, 0, 60);
  follow(2, 0, atS);
  collector.left([2]);
  collector.joined([2], restarted);
  if (restarted.length > 0) enter(2, atS + 1, 'out-of-sync');
  follow(2, atS + restarted.length, 60);
  expect(finish().limit).toMatchObject({ result: 'met', unmeasured: [] });
});

test('a grandmaster whose process is gone for good does not split the network from its successor', () => {
  const { collector, report, enter, follow, finish } = monitorOf({ roles: 'elected' });
  report(0, 20, []);
  collector.left([0]);
  follow(1, 0, 23);
  enter(1, 23, 'grandmaster');
  follow(2, 0, 60);
  expect(finish().limit).toMatchObject({
    result: 'unknown',
    splits: [],
    unmeasured: [{ fromS: 20, toS: 60, nodes: [0] }],
  });
});

test('a run that is stopped is judged only for the time that it states, however far some nodes have worked', () => {
  const { collector, report, follow } = monitorOf({ duration: null, settle: '1s' });
  report(0, 21, []);
  follow(1, 0, 20.5);
  follow(1, 20.5, 21, { teNs: 50_000 });
  follow(2, 0, 20.25);
  collector.flush(20.6e9, 17.6e9);
  const { durationS, limit, hops } = collector.finish(collector.reachedNs, true);
  expect([durationS, limit.result]).toEqual([20.25, 'met']);
  // Eight a second from 1 s. Node 1's sample at the very end counts.
  expect(hops.map(({ samples }) => samples)).toEqual([155, 154]);
});

test('a frozen node does not keep the errors of the others out of the record', () => {
  const { collector, report, follow } = monitorOf({ duration: null, settle: '1s' });
  report(0, 40, []);
  follow(2, 0, 20);
  follow(1, 0, 30);
  follow(1, 30, 40, { teNs: 50_000 });
  collector.flush(40e9, 37e9);
  expect(collector.finish(collector.reachedNs, true).limit.result).toBe('missed');
});
