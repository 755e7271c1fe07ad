// The scenario keys that describe a node, with their defaults.
import * as z from 'zod';
import { DAY_NS } from '../limits.ts';
import { TIME } from '../units.ts';
import { distribution } from './distribution.ts';
import {
  clockTarget,
  linkDelayFilter,
  loopGains,
  packetSelection,
  pdelayRate,
  rateRatio,
  servo,
} from './estimators.ts';
import { expecting, flag, integer, mapping, text, time, word } from './fields.ts';
import { oscillatorOr } from './oscillator.ts';
import { queue } from './queue.ts';
import { stack } from './stack.ts';

const MAX_OFFSET_NS = 100 * 365.25 * DAY_NS;

const interval = distribution(TIME, 100e3, 3600e9).meta({ id: 'interval' });
export const delay = distribution(TIME, 0, 10e9).meta({ id: 'delay' });
export const signedDelay = distribution(TIME, -10e9, 10e9).meta({ id: 'signedDelay' });
const profile = word('gptp', 'default');
export const delayMechanism = word('p2p', 'e2e', 'none');

const octet = (fallback: number) => integer(0, 255).prefault(fallback);

/** The keys that a scenario gives for all nodes, and under `nodes` for some. The defaults are McCall's (2023). */
export const nodeShape = {
  syncInterval: interval
    .prefault({ uniform: ['119ms', '131ms'] })
    .describe('Between the Syncs of a grandmaster or boundary clock.'),
  pdelayInterval: interval
    .prefault({ uniform: ['112.5ms', '162.5ms'] })
    .describe('Between Pdelay_Req messages, or Delay_Req messages with e2e.'),
  residence: delay
    .prefault({ normal: { mean: '5ms', sd: '1.8ms', min: '1ms', max: '15ms' } })
    .describe('How long a relay holds a Sync.'),
  turnaround: delay.prefault({ uniform: ['9ms', '13ms'] }).describe('From a delay request to its response.'),
  followUpProcessing: delay.prefault('0ns').describe('How long a relay takes to process a Follow_Up.'),
  queue: queue.optional().describe('What a message waits for at each port, before it gets its timestamp and leaves.'),
  linkDelay: delay
    .prefault('500ns')
    .describe(
      "The mean of the two directions, drawn once for each link. For one node, that of the node's upstream link.",
    ),
  linkAsymmetry: signedDelay
    .prefault('0ns')
    .describe('Added downstream and subtracted upstream, drawn once for each link.'),
  timestampGranularity: time(0, 1e9).prefault('8ns').describe('The period of the clock that takes timestamps.'),
  granularityModel: word('tick', 'random')
    .prefault('tick')
    .describe('Moves a timestamp to the next tick, or adds an independent draw of up to one tick.'),
  timestampError: signedDelay.prefault({ uniform: ['-6ns', '6ns'] }).describe('Added to each timestamp.'),
  oscillator: oscillatorOr('ideal', 'xo', 'tcxo', 'ocxo')
    .prefault({ type: 'temperature-cycle' })
    .describe(
      "The local clock's frequency offset: ideal, a named oscillator, one term, or a list of terms that are summed.",
    ),
  timeOffset: time(-MAX_OFFSET_NS, MAX_OFFSET_NS)
    .prefault('0ns')
    .describe('Added to the time that a node serves as grandmaster, if it has never followed another.'),
  timeSource: mapping({
    offset: time(-DAY_NS, MAX_OFFSET_NS).prefault('0ns').describe("How far it is ahead of the run's time."),
    oscillator: oscillatorOr('ideal', 'xo', 'tcxo', 'ocxo')
      .prefault('ideal')
      .describe('Its frequency offset and noise.'),
  })
    .optional()
    .describe('A reference that the node serves as grandmaster, in place of its own clock.'),
  profile: profile.prefault('gptp').describe('IEEE 802.1AS, or the default profile of IEEE 1588.'),
  domainNumber: octet(0).describe('A node ignores the messages of other domains.'),
  delayMechanism: delayMechanism.prefault('p2p').describe('Peer delay, end-to-end delay, or a configured link delay.'),
  configuredLinkDelay: z
    .union([word('exact'), time(0, 10e9)], expecting('exact, or a time with a unit, such as 500ns'))
    .prefault('exact')
    .describe('The link delay that a node assumes when delayMechanism is none. exact is the true one.'),
  relay: word('bridge', 'transparent', 'boundary', 'unaware')
    .prefault('bridge')
    .describe('The relay of 802.1AS, a transparent clock, a boundary clock, or a switch that knows nothing of PTP.'),
  forwarding: word('hold', 'forward')
    .prefault('hold')
    .describe('Whether a relay holds a Sync until its Follow_Up is processed, or forwards it without.'),
  residenceClock: word('local', 'adjusted', 'synchronized')
    .prefault('local')
    .describe('What times the residence: the local clock and rate ratio, a syntonized clock, or the steered clock.'),
  twoStep: flag().prefault(true).describe('False sends one-step Syncs, with no Follow_Up.'),
  turnaroundIn: word('timestamps', 'correction')
    .prefault('timestamps')
    .describe('Where a Pdelay responder puts its turnaround time. correction needs the default profile.'),
  rateRatio: rateRatio.prefault({ method: 'sync-nrr' }).describe('How a node finds its rate ratio to the grandmaster.'),
  rateAccumulation: word('add', 'multiply')
    .prefault('add')
    .describe('Adds offsets, as 802.1AS does, or multiplies ratios.'),
  driftTracking: flag().prefault(true).describe('False forces every drift term to zero.'),
  driftForms: word('simplified', 'exact').prefault('simplified').describe('The forms of McCall 2023, section 8.1.'),
  sendDriftTrackingTlv: flag().prefault(true).describe('Without the TLV, the next node measures its NRR from Pdelay.'),
  pdelayRate: pdelayRate.prefault({}).describe('How the neighbor rate ratio is measured from Pdelay.'),
  rateJumpThreshold: time(0, 10e9)
    .prefault('10us')
    .describe('A rate estimator starts again if two clocks part by this, and 2000 ppm, between two messages.'),
  linkDelayFilter: linkDelayFilter.prefault({}).describe('How measurements of the link delay are averaged.'),
  packetSelection: packetSelection.optional().describe('Picks the least delayed Syncs and Delay_Req messages.'),
  linkDelayOutlier: z
    .union([word('auto', 'off'), time(1, 10e9)], expecting('auto, off, or a time with a unit, such as 2us'))
    .prefault('auto')
    .describe('A measured delay further than this from the mean is ignored. Three in a row start the mean again.'),
  meanLinkDelayThresh: z
    .union([word('off'), time(0, 10e9)], expecting('off, or a time with a unit, such as 800ns'))
    .prefault('off')
    .describe('A port whose mean link delay is longer is not asCapable.'),
  allowedLostResponses: octet(9).describe('More lost Pdelay responses in a row than this take a port out of use.'),
  servo: servo.prefault({}).describe("What steers the node's clock."),
  endpointFilter: loopGains.prefault({ kpKo: 4.23, kiKo: 9.62 }).describe('The filter behind filtered TE.'),
  clockTarget: z
    .union([word('none'), clockTarget], expecting('none, or settings such as { recouple: always }'))
    .prefault('none')
    .describe("An application's clock, coupled to the steered clock while that is in sync."),
  syncReceiptTimeout: integer(2, 255).prefault(3).describe('This many missed Syncs put a node out of sync.'),
  syncThreshold: time(1, DAY_NS)
    .prefault('1us')
    .describe('Three offsets in a row beyond this put a node out of sync, and three within it bring it back.'),
  standbyOffsetThreshold: time(1, DAY_NS)
    .optional()
    .describe('With hot standby, domains that differ by more are not redundant. By default, 2us.'),
  announceInterval: time(1e6, 3600e9).prefault('1s').describe('Between Announce messages.'),
  announceReceiptTimeout: integer(2, 255).prefault(3).describe('This many missed Announces start a new election.'),
  priority1: octet(248).describe('The lowest wins an election. 255 is never grandmaster.'),
  clockClass: octet(248).describe('Decides between equal values of priority1. The lowest wins.'),
  priority2: octet(248).describe('Decides between equal clock classes. The lowest wins.'),
  firstSequenceId: integer(0, 65_535).prefault(0).describe('The first sequenceId of each message type.'),
  stack: stack.optional().describe('An outside program, such as ptp4l, that runs the node on its emulated clock.'),
};

export const nodeSettings = mapping(nodeShape);
export type NodeSettings = z.output<typeof nodeSettings>;

type WithoutDefaults = {
  [Key in keyof typeof nodeShape]: z.ZodOptional<ReturnType<(typeof nodeShape)[Key]['unwrap']>>;
};

const withoutDefaults = Object.fromEntries(
  Object.entries(nodeShape).map(([key, field]) => [key, z.optional(field.unwrap()).describe(field.description ?? '')]),
) as WithoutDefaults;

export const nodeOverride = mapping({
  name: text(100).optional().describe('Shown in place of the number.'),
  ...withoutDefaults,
});
export type NodeOverride = z.output<typeof nodeOverride>;
