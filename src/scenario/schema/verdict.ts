import { DAY_NS } from '../limits.ts';
import { nodeNumber } from './fault.ts';
import { mapping, pair, time } from './fields.ts';

const limit = () => time(1e-3, DAY_NS).optional();

/** The keys that say what a run is judged by. */
export const verdictShape = {
  limit: limit().describe('The run fails if max abs TE passes this. It is short for limits.te.'),
  limits: mapping({
    te: limit().describe('On TE. While a node has no Syncs, its clock error stands in.'),
    filtered: limit().describe('On filtered TE.'),
    clock: limit().describe('On the error of the steered clock.'),
    jump: limit().describe('On the largest step of a steered clock after its first lock.'),
  })
    .optional()
    .describe('The run fails if any running node passes one of these after the settling time.'),
  comparedNodes: pair(nodeNumber, 'two nodes, such as [3, 17]')
    .optional()
    .describe('The summary gives the largest difference between the clocks of these two nodes.'),
};
