import * as z from 'zod';
import { nodeNumber } from './fault.ts';
import { expecting, flag, integer, list, mapping, pair, word } from './fields.ts';

export const MAX_DOMAINS = 4;

const nodeOrLast = z.union([nodeNumber, word('last')], expecting("a node's number, or last"));

const domain = mapping({
  number: integer(0, 127).optional().describe('The domainNumber. By default, its place in the list, from 0.'),
  grandmaster: nodeOrLast.optional().describe("The domain's grandmaster. By default, the scenario's."),
  blocked: list(pair(nodeOrLast, "a link's two nodes, such as [last, 0]"), 0, 1000)
    .optional()
    .describe("Links that the domain's configured roles leave out."),
});

export const domainsShape = {
  domains: list(domain, 1, MAX_DOMAINS).optional().describe('Several domains, which share the link delay measurement.'),
  hotStandby: flag().optional().describe('The first domain is the primary, and the second its hot standby.'),
};
