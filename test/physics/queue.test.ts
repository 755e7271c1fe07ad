import { expect, test } from 'vitest';
import { Queue } from '../../src/physics/queue.ts';
import { RandomStream } from '../../src/physics/random.ts';
import { Moments } from '../../src/stats/moments.ts';

/** The mean and the second moment of the wait in an M/G/1 queue, from the moments of the time that a frame takes. */
function closedForm({ rateBitsPerS, load, frameBytes, priority }) {
  const framesNs = frameBytes.map((bytes) => ((bytes + 20) * 8e9) / rateBitsPerS);
  const moment = (power) => framesNs.reduce((sum, ns) => sum + ns ** power, 0) / framesNs.length;
  const perNs = load / moment(1);
  const [restNs, restNs2] = [(perNs * moment(2)) / 2, (perNs * moment(3)) / 3];
  if (priority === 'high') return [restNs, restNs2];
  const idle = 1 - load;
  const [workNs, workNs2] = [restNs / idle, 2 * (restNs / idle) ** 2 + restNs2 / idle];
  if (priority === 'same') return [workNs, workNs2];
  // A busy period that begins with that work.
  return [workNs / idle, workNs2 / idle ** 2 + (perNs * moment(2) * workNs) / idle ** 3];
}

test.each(
  ['high', 'same', 'low'].flatMap((priority) => [
    { priority, load: 0.6, rateBitsPerS: 1e9, frameBytes: [1518] },
    { priority, load: 0.3, rateBitsPerS: 1e8, frameBytes: [64, 64, 576, 1518] },
  ]),
)('the wait at $priority priority, a load of $load and frames of $frameBytes has the moments of the queue', (spec) => {
  const [queue, stream, waits] = [new Queue(spec), new RandomStream(1, 2, 0, 'queue'), new Moments()];
  for (let index = 0; index < 200_000; index++) waits.add(queue.waitNs(stream, index));
  const [meanNs, squareNs2] = closedForm(spec);
  expect(Math.abs(waits.mean / meanNs - 1)).toBeLessThan(0.02);
  expect(Math.abs(waits.sd / Math.sqrt(squareNs2 - meanNs ** 2) - 1)).toBeLessThan(0.02);
});
