import { expect, test } from 'vitest';
import { Outbox } from '../../../../../src/hosts/live/node/reporting/outbox.ts';

test('while the monitor is away, the newest events are kept in order and the rest are counted', () => {
  const outbox = new Outbox(1);
  for (let index = 0; index < 100_000; index++) outbox.add(index);
  const reports = outbox.take(['status'], undefined);
  const events = reports.flatMap((report) => report.events);
  expect(events).toEqual(Array.from({ length: 5000 }, (_, index) => 95_000 + index));
  expect(reports.map(({ nodes, droppedEvents }) => [nodes, droppedEvents])).toEqual([
    [[], 0],
    [[], 0],
    [['status'], 95_000],
  ]);
});
