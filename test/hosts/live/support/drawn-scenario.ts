import { RandomStream } from '../../../../src/physics/random.ts';

const FAULTS = {
  cut: ({ link, span }) => [{ link, ...span }],
  restore: ({ link, atMs }) => [{ type: 'cut', link, at: `${atMs - 900}ms` }, { link }],
  asymmetry: ({ link, span, pick }) => [{ link, asymmetry: pick('200ns', '-300ns'), ...span }],
  loss: ({ messages }) => [messages],
  corrupt: ({ messages }) => [{ ...messages, for: '600ms' }],
  duplicate: ({ messages, pick }) => [{ ...messages, delay: pick('10us', '30ms') }],
  reorder: ({ messages, pick }) => [{ ...messages, delay: pick('20ms', '200ms') }],
  delay: ({ messages, pick }) => [{ ...messages, delay: pick('3us', '150ms', '700ms') }],
  stop: ({ node, span }) => [{ node, ...span }],
  start: ({ node, atMs }) => [{ type: 'stop', node, at: `${atMs - 700}ms` }, { node }],
  'phase-step': ({ node, pick }) => [{ node, step: pick('-5us', '2ms', '-1s') }],
  'frequency-step': ({ node, span }) => [{ node, step: '3ppm', ...span }],
  heat: ({ node, span }) => [{ node, ...span }],
};

export const KINDS = ['configured', 'elected', 'standby', 'switched'];
export const FAULT_TYPES = Object.keys(FAULTS);

function linksOf(shape, hops, whole) {
  const links = Array.from({ length: hops }, (_, index) => [shape === 'tree' ? whole(index + 1) : index, index + 1]);
  if (shape === 'ring' || shape === 'mesh') links.push([hops, 0]);
  if (shape === 'mesh') links.push([0, 2]);
  return links;
}

/** A small network of any shape, kind of relay and delay mechanism. Any 13 seeds in a row have every type of fault. */
export function drawnScenario(seed, kind) {
  const roles = kind === 'elected' ? kind : 'configured';
  const random = new RandomStream(seed, 0, 0, 'scenario');
  let draws = 0;
  const whole = (count) => Math.floor(random.uniform(draws++) * count);
  const pick = (...choices) => choices[whole(choices.length)];
  const hops = 3 + whole(4);
  const topology = linksOf(
    { standby: 'ring', switched: 'chain' }[kind] ?? pick('chain', 'tree', 'ring', 'mesh'),
    hops,
    whole,
  );
  const faults = [FAULT_TYPES[seed % FAULT_TYPES.length], pick(...FAULT_TYPES), pick(...FAULT_TYPES)].flatMap(
    (type) => {
      const [link, atMs, span] = [pick(...topology), 2000 + whole(4000), pick({}, { for: `${200 + whole(2000)}ms` })];
      const messages = {
        probability: pick(0.1, 0.5, 1),
        ...pick({}, { link }, { link }),
        ...pick({}, {}, { messages: ['Sync'] }, { messages: ['Follow_Up', 'Announce', 'Pdelay_Resp'] }),
        ...span,
      };
      const given = FAULTS[type]({ link, node: whole(hops + 1), atMs, span, messages, pick });
      return given.map((fault) => ({ type, at: `${atMs}ms`, ...fault }));
    },
  );
  const ieee1588 = { profile: 'default', rateRatio: { method: 'successive-syncs', window: 4 }, driftTracking: false };
  const mechanism = pick(
    {},
    {},
    { ...ieee1588, turnaroundIn: 'correction' },
    { ...ieee1588, delayMechanism: 'e2e' },
    { ...ieee1588, delayMechanism: 'none' },
  );
  // With the end-to-end mechanism, a transparent clock is a switch, which is a kind of network of its own here.
  const mayBeTransparent = roles === 'configured' && mechanism.delayMechanism !== 'e2e';
  const relay = () => ({
    relay: pick('bridge', mayBeTransparent ? 'transparent' : 'bridge'),
    ...pick(
      { forwarding: 'hold', twoStep: pick(true, true, false) },
      { forwarding: 'hold', twoStep: true },
      { forwarding: 'forward', twoStep: true },
      { forwarding: 'hold', twoStep: true, ...(kind !== 'standby' && { relay: 'boundary' }) },
    ),
  });
  // Constant times make ties, and long ones put several Syncs in a node at once.
  const times = pick(
    {},
    {},
    { residence: '1ms', syncInterval: '125ms' },
    { residence: { uniform: ['1ms', '200ms'] } },
    { residence: '0ns', turnaround: '0ns' },
    faults.some(({ type }) => type === 'asymmetry') ? {} : { linkDelay: '0ns' },
  );
  const base = { seed, hops, duration: '9s', settle: '1s', ...times };
  if (kind === 'switched') {
    const load = { type: 'load', at: '3s', for: '2s', load: '90%' };
    return { ...base, extends: pick('loaded-unaware', 'loaded-transparent'), faults: [...faults, load] };
  }
  const queue = pick(
    {},
    {},
    { queue: { type: 'distribution', downstream: { uniform: ['0ns', '2ms'] }, upstream: '1us' } },
  );
  const domains = kind === 'standby' ? {} : pick({}, {}, { domains: [{ grandmaster: 0 }, { grandmaster: 2 }] });
  return {
    ...base,
    extends: kind === 'standby' ? 'hot-standby' : 'iec60802',
    topology,
    roles,
    ...queue,
    ...domains,
    ...mechanism,
    ...relay(),
    nodes: { [1 + whole(hops)]: relay() },
    ...pick({}, {}, { followUpProcessing: { uniform: ['0ms', '20ms'] } }),
    ...(roles === 'configured' && pick({}, {}, { announce: true })),
    // A long timeout leaves nodes in sync as they hold over.
    ...pick({}, {}, { syncReceiptTimeout: 12 }),
    ...(kind === 'standby' && pick({}, { timeSource: { offset: '300ns' } })),
    faults,
  };
}
