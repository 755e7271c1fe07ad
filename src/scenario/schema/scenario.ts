// The schema of a whole scenario file.
import * as z from 'zod';
import { DAY_NS, FORMAT_VERSION, LIMITS } from '../limits.ts';
import { externalShape } from './external-port.ts';
import { fault, nodeNumber } from './fault.ts';
import { expecting, flag, integer, list, mapping, modelTime, pair, text, time, word } from './fields.ts';
import { nodeOverride, nodeShape } from './node.ts';
import { topology } from './topology.ts';

const MAX_DOMAINS = 4;

const nodeOrLast = z.union([nodeNumber, word('last')], expecting("a node's number, or last"));

const domain = mapping({
  number: integer(0, 127).optional().describe('The domainNumber. By default, its place in the list, from 0.'),
  grandmaster: nodeOrLast.optional().describe("The domain's grandmaster. By default, the scenario's."),
  blocked: list(pair(nodeOrLast, "a link's two nodes, such as [last, 0]"), 0, 1000)
    .optional()
    .describe("Links that the domain's configured roles leave out."),
});

const domainsShape = {
  domains: list(domain, 1, MAX_DOMAINS)
    .optional()
    .describe('Up to four domains, which share the link delay measurement.'),
  hotStandby: flag().optional().describe('The first domain is the primary, and the second its hot standby.'),
};

const limit = () => time(1e-3, DAY_NS).optional();

/** The keys that say what a run is judged by. */
const verdictShape = {
  limit: limit().describe('The run fails if max abs TE passes this. It is short for limits.te.'),
  limits: mapping({
    te: limit().describe('On TE. While a node has no Syncs, its clock error stands in.'),
    filtered: limit().describe('On filtered TE.'),
    clock: limit().describe('On the error of the steered clock.'),
    jump: limit().describe('On the largest step of a steered clock. Its first setting is not one.'),
    apart: limit().describe('On the largest difference between two running clocks: of comparedNodes, or else of all.'),
    absolute: limit().describe("On clock error against true time, the grandmaster's included. It needs a timeSource."),
  })
    .optional()
    .describe('The run fails if any running node passes one of these after the settling time.'),
  comparedNodes: list(nodeNumber, 2, LIMITS.hops + 1)
    .optional()
    .describe(
      'The summary gives the largest difference between the clocks of these nodes, and limits.apart judges it.',
    ),
};

const scenarioShape = {
  formatVersion: z
    .literal(FORMAT_VERSION, expecting(String(FORMAT_VERSION)))
    .prefault(FORMAT_VERSION)
    .describe('The version of this file format.'),
  name: text(200).prefault('iec60802').describe("Shown with results. By default, the file's name."),
  description: text(4000).optional().describe('What the scenario is for.'),
  seed: integer(0, 2 ** 32 - 1)
    .prefault(1)
    .describe('Decides every random draw.'),
  start: modelTime().prefault('0s').describe('The model time at which the run begins.'),
  duration: modelTime(1)
    .optional()
    .describe('The length of the run. Without it, a live run goes on until stopped, and simulate runs for 360 s.'),
  settle: modelTime().prefault('10s').describe('The time at the start that is left out of statistics.'),
  ...verdictShape,
  hops: integer(0, LIMITS.hops).prefault(100).describe('The number of nodes, less one. They are numbered from 0.'),
  topology,
  roles: word('configured', 'elected')
    .optional()
    .describe(
      'How ports get their roles. By default elected if the links form a loop, unless hotStandby or blocked is set.',
    ),
  grandmaster: nodeNumber
    .prefault(0)
    .describe('The node at hop 0. With elected roles, the priorities decide who serves.'),
  announce: flag().prefault(false).describe('Sends Announce even with configured roles and no external port.'),
  ...domainsShape,
  ...nodeShape,
  nodes: z
    .record(z.string(), nodeOverride, expecting('settings under node numbers, such as { 17: { residence: 12ms } }'))
    .prefault({})
    .describe(
      'Settings for some nodes, under a number or name, a range such as 1-10, 1-last or sw-1..6, or a pattern such as sw-*.',
    ),
  ...externalShape,
  faults: list(fault, 0, LIMITS.faults).prefault([]).describe('What goes wrong, and when.'),
};

export const scenarioSchema = mapping({
  $schema: z.string().optional().describe('For editors. It is ignored.'),
  extends: z.string().optional().describe('A preset, or a file relative to this one, that this scenario changes.'),
  ...scenarioShape,
});

/** A resolved scenario: plain JSON, with quantities as text and every default filled in. It needs no other file. */
export type Scenario = Omit<z.output<typeof scenarioSchema>, '$schema' | 'extends'>;
