import { DAY_NS, LIMITS } from '../limits.ts';
import { nodeNumber } from './fault.ts';
import { list, mapping, time } from './fields.ts';

const limit = () => time(1e-3, DAY_NS).optional();

/** The keys that say what a run is judged by. */
export const verdictShape = {
  limit: limit().describe('The run fails if max abs TE passes this. It is short for limits.te.'),
  limits: mapping({
    te: limit().describe('On TE. While a node has no Syncs, its clock error stands in.'),
    filtered: limit().describe('On filtered TE.'),
    clock: limit().describe('On the error of the steered clock.'),
    jump: limit().describe('On the largest step of a steered clock. Its first setting is not one.'),
    apart: limit().describe('On the largest difference between two running clocks: of comparedNodes, or else of all.'),
  })
    .optional()
    .describe('The run fails if any running node passes one of these after the settling time.'),
  comparedNodes: list(nodeNumber, 2, LIMITS.hops + 1)
    .optional()
    .describe(
      'The summary gives the largest difference between the clocks of these nodes, and limits.apart judges it.',
    ),
};
