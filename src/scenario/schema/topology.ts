// The scenario key `topology`: as it is written, with names, lines and rings, and as it is resolved, in numbers.
import * as z from 'zod';
import { LIMITS } from '../limits.ts';
import { LENGTH } from '../units.ts';
import { link, nodeNumber } from './fault.ts';
import { expecting, integer, list, mapping, pair, quantity, word } from './fields.ts';
import { delay, signedDelay } from './node.ts';

const SHAPES = ['chain', 'ring', 'tree'] as const;
const A_LINK = 'a link, such as [0, 1] or { link: [0, 1], delay: 2us }';

const cableShape = {
  delay: delay.optional().describe('In place of linkDelay.'),
  asymmetry: signedDelay.optional().describe('Added from the first node to the second. In place of linkAsymmetry.'),
};

const end = z.union([nodeNumber, z.string().max(100)], expecting("a node's number or name"));
const ends = pair(end, "a link's two nodes, such as [49, 50]");
const row = list(end, 1, LIMITS.hops + 1).optional();

const writtenLink = z.union(
  [
    ends,
    mapping({
      link: ends.optional().describe('The two nodes, by number or by name.'),
      line: row.describe('Nodes that are linked one after another. A range such as sw-1..6 stands for several.'),
      ring: row.describe('A line whose last node is linked to its first.'),
      length: quantity(LENGTH, 0, 1e8).optional().describe('Of each cable, in place of delay. A metre takes 5 ns.'),
      ...cableShape,
    }),
  ],
  expecting(A_LINK),
);

export const writtenLinks = list(writtenLink, 1, LIMITS.links);

const topologyWith = <Links extends z.ZodType>(links: Links) =>
  z
    .union(
      [
        word(...SHAPES),
        mapping({
          type: word('tree').prefault('tree'),
          fanout: integer(1, LIMITS.portsPerNode - 1)
            .prefault(2)
            .describe('How many children a node has.'),
        }),
        links,
      ],
      expecting('chain, ring, tree, { type: tree, fanout: N } or a list of links', SHAPES),
    )
    .prefault('chain')
    .describe('How the nodes are linked.');

export const writtenTopology = topologyWith(writtenLinks);

export const topology = topologyWith(
  list(z.union([link, mapping({ link, ...cableShape })], expecting(A_LINK)), 1, LIMITS.links),
);
