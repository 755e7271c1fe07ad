// The scenario keys of each type of fault.
import * as z from 'zod';
import { DAY_NS, LIMITS } from '../limits.ts';
import { amountOf, FREQUENCY_OFFSET, HEATING_RATE, PERCENTAGE } from '../units.ts';
import { expecting, integer, list, mapping, modelTime, pair, quantity, time, variants, word } from './fields.ts';
import { MAX_K_PER_S, MAX_PPM, sensitivity } from './oscillator.ts';
import { load } from './queue.ts';

export const nodeNumber = integer(0, LIMITS.hops).meta({ id: 'node' });
export const link = pair(nodeNumber, "a link's two nodes, such as [49, 50]");

const MAX_STEP_NS = 100 * 365.25 * DAY_NS;

const at = modelTime().describe('When it begins, from the start of the run.');
const lasting = { at, for: modelTime(1).optional().describe('How long it lasts. By default, to the end of the run.') };
const faultLink = link.describe('The two nodes of the link.');
const node = nodeNumber.describe("The node's number.");

const messageType = word(
  'Sync',
  'Follow_Up',
  'Pdelay_Req',
  'Pdelay_Resp',
  'Pdelay_Resp_Follow_Up',
  'Delay_Req',
  'Delay_Resp',
  'Announce',
  'Signaling',
  'Management',
);

const fraction = z.number(expecting('a probability from 0 to 1, or a percentage such as 1%')).min(0).max(1);
const percentage = z.string().regex(/%\s*$/);

function fractionOf(value: unknown): unknown {
  const amount = percentage.safeParse(value).success ? amountOf(PERCENTAGE, String(value)) : Number.NaN;
  return amount >= 0 && amount <= 1 ? amount : value;
}

const onMessages = {
  link: link.optional().describe('By default, every link.'),
  direction: word('both', 'downstream', 'upstream')
    .prefault('both')
    .describe('downstream is from the first node of link to the second, or away from the grandmaster without link.'),
  messages: z
    .preprocess((value) => (typeof value === 'string' ? [value] : value), list(messageType, 1, 10))
    .meta({ id: 'messageTypes' })
    .optional()
    .describe('By default, every type of message.'),
  domain: integer(0, 255).optional().describe('Only the messages of this domain, which leaves Pdelay alone.'),
  probability: z
    .preprocess(fractionOf, fraction)
    .meta({ id: 'probability' })
    .prefault(1)
    .describe('The share of the messages that it hits, such as 0.01 or 1%.'),
};

const held = (minNs: number) => time(minNs, 60e9);

export const fault = variants('type', [
  mapping({ ...lasting, type: word('cut'), link: faultLink }).describe('Nothing crosses the link.'),
  mapping({ at, type: word('restore'), link: faultLink }).describe('Ends every earlier fault that names the link.'),
  mapping({ ...lasting, type: word('loss', 'corrupt'), ...onMessages }).describe('Drops or damages messages.'),
  mapping({
    ...lasting,
    type: word('duplicate'),
    ...onMessages,
    delay: held(0).prefault('10us').describe('How long after the original the copy arrives.'),
  }).describe('Delivers messages twice.'),
  mapping({
    ...lasting,
    type: word('reorder'),
    ...onMessages,
    delay: held(1).prefault('20ms').describe('How long a message is held.'),
  }).describe('Holds messages, so that later ones overtake them.'),
  mapping({
    ...lasting,
    type: word('delay'),
    ...onMessages,
    delay: held(1).describe('Added to the link delay.'),
  }).describe('Delays messages.'),
  mapping({
    ...lasting,
    type: word('asymmetry'),
    link: faultLink,
    asymmetry: time(-10e9, 10e9).describe('Added from the first node to the second, and subtracted the other way.'),
  }).describe("Replaces the link's asymmetry."),
  mapping({
    ...lasting,
    type: word('load'),
    link: onMessages.link,
    direction: onMessages.direction,
    load: load.describe('The share of the rate that other traffic takes, such as 80%.'),
  }).describe('Replaces the load of the queues that feed a link.'),
  mapping({ ...lasting, type: word('stop'), node }).describe('Switches a node off.'),
  mapping({ at, type: word('start'), node }).describe('Switches a stopped node on.'),
  mapping({
    ...lasting,
    type: word('source-loss'),
    node,
    clockClass: integer(0, 255).prefault(7).describe('What the node announces meanwhile.'),
  }).describe('A node loses its timeSource, and holds over on its own oscillator from its last frequency.'),
  mapping({
    at,
    type: word('phase-step'),
    node,
    step: time(-MAX_STEP_NS, MAX_STEP_NS).describe('Positive is ahead.'),
  }).describe("Steps a node's clock."),
  mapping({
    ...lasting,
    type: word('frequency-step'),
    node,
    step: quantity(FREQUENCY_OFFSET, -MAX_PPM, MAX_PPM).describe('Positive is faster.'),
  }).describe("Steps the frequency of a node's oscillator."),
  mapping({
    ...lasting,
    type: word('heat'),
    node,
    rate: quantity(HEATING_RATE, -MAX_K_PER_S, MAX_K_PER_S).prefault('3K/s').describe('Negative cools.'),
    sensitivity,
  }).describe('The temperature rises while the fault lasts, and then stays.'),
  mapping({
    at,
    type: word('end'),
    fault: integer(1, LIMITS.faults).describe("The fault's place in the list, counting from 1."),
  }).describe('Ends one fault, as if its `for` had run out.'),
]);

export type FaultDocument = z.output<typeof fault>;
