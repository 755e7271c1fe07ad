import { describe, expect, test } from 'vitest';
import { overallResult } from '../../../src/analyze/output.ts';
import { PTP_UDP_PORTS } from '../../../src/formats/frames/dissect.ts';
import { Listing } from '../../../src/traffic/listing/listing.ts';
import { FLAGS } from '../../../src/wire/flags.ts';
import { readAll } from '../../formats/pcap/files.ts';
import { analyzed } from '../support.ts';
import { announce, blocksOf, changed, delays, MS, ofType, pdelays, S, syncs } from './frames.ts';

const short = (text) => text.replace(/001122fffe00000(\d)-1/g, '$1').replace(' against the capturing clock', '');

/** Held to 1 us, with each port named by its clock's number. */
async function read(blocks, options = {}) {
  const analysis = await analyzed(Buffer.concat(blocks), { limits: { te: 1000 }, ...options });
  const byName = (list, get) => Object.fromEntries(list.map((each) => [short(each.name), get(each)]));
  const losses = analysis.figures.filter(({ unit, count }) => unit === 'messages' && count > 0);
  return {
    result: overallResult([analysis]),
    doubt: analysis.series.flatMap(({ verdicts }) =>
      verdicts.flatMap(({ doubts }) => doubts.map(({ why }) => short(why))),
    )[0],
    notes: short(analysis.notes.join('\n')),
    means: byName(analysis.series, ({ statistics }) => Math.round(statistics.meanNs * 100) / 100),
    samples: byName(analysis.series, ({ statistics }) => statistics.samples),
    figures: byName(analysis.figures, ({ mean }) => mean),
    losses: byName(losses, ({ count }) => count),
  };
}

const measured = (...frames) => read(blocksOf(frames));

async function findings(...frames) {
  const listing = new Listing({ check: true, udpPorts: PTP_UDP_PORTS });
  for (const frame of (await readAll(Buffer.concat(blocksOf(frames)))).frames) listing.add(frame);
  listing.end();
  return listing.verdict.text();
}

const during = (frames, fromS, toS) => frames.filter(({ ns }) => ns >= fromS * S && ns < toS * S);
const later = (frames, byNs) => frames.map((frame) => ({ ...frame, ns: frame.ns + byNs }));

test.for([
  ['one-step Syncs', { oneStep: true }, 1],
  ['Linux cooked frames', {}, 113],
  ['Linux cooked frames of version 2', {}, 276],
])('a healthy capture of %s meets its limit', async ([, sync, linkType]) => {
  const found = await read(blocksOf([syncs(sync), delays(), pdelays()], { linkType }));
  expect(found.means).toEqual({ '1 offset': 500, '2 path delay to 1': 500, '2 link delay to 1': 500 });
  expect([found.result, found.losses]).toEqual(['met', {}]);
  expect(found.notes).not.toMatch(/resolution|repeated/);
});

describe('a part that was not judged', () => {
  const other = syncs({ clock: 3, domainNumber: 1 });

  test.for(['Sync', 'Follow_Up'])('a flow of only %ss meets no limit, unless the span leaves it out', async (type) => {
    const blocks = blocksOf([syncs(), during(ofType(other, type), 0, 3)]);
    expect(await read(blocks)).toMatchObject({
      result: 'unknown',
      doubt: expect.stringMatching(/^3 domain 1 has no/),
    });
    expect((await read(blocks, { fromS: 4 })).result).toBe('met');
  });

  test.for([
    ['of another version', (ptp) => ptp.fill(1, 1, 2)],
    ['longer than they are', (ptp) => ptp.fill(0x7f, 2, 3)],
    ['of a reserved type', (ptp) => ptp.fill(0x5, 0, 1)],
  ])('a flow whose frames are all %s meets no limit, unless the span leaves it out', async ([, spoil]) => {
    const blocks = blocksOf([syncs(), during(other, 0, 3)]);
    for (const block of blocks) {
      const at = block.indexOf('00112200000388f7', 0, 'hex');
      if (at >= 0) spoil(block.subarray(at + 8));
    }
    expect(await read(blocks)).toMatchObject({
      result: 'unknown',
      doubt: expect.stringMatching(/^frame 2 may be a Sync/),
    });
    expect((await read(blocks, { fromS: 4 })).result).toBe('met');
  });

  test('a malformed Announce hides no offset', async () => {
    const blocks = blocksOf([syncs(), announce(3, 0, 0)]);
    const block = blocks.find((each) => each.includes('00112200000388f7', 0, 'hex'));
    block[block.indexOf('00112200000388f7', 0, 'hex') + 10] = 0x7f;
    expect(await read(blocks)).toMatchObject({ result: 'met', notes: expect.stringContaining('1 malformed') });
  });

  test('a lone Sync at the end is no such flow', async () => {
    expect((await measured(syncs(), other.slice(-2, -1))).result).toBe('met');
  });

  test.for([
    ['is impossible', 0x7fffffff],
    ['reaches past the end of the file', 100_000],
  ])('a length that %s leaves only the span before it to be met', async ([, length]) => {
    const blocks = blocksOf([syncs()]);
    blocks.at(-80).writeUInt32LE(length, 4);
    expect(await read(blocks)).toMatchObject({ result: 'unknown', doubt: expect.stringMatching(/after 4.875/) });
    expect((await read(blocks, { toS: 4 })).result).toBe('met');
  });

  test.for([1, 50, 85])('a last record that lacks %i bytes is ordinary', async (bytes) => {
    const found = await read([Buffer.concat(blocksOf([syncs()])).subarray(0, -bytes)]);
    expect(found).toMatchObject({ result: 'met', notes: expect.stringContaining('truncated') });
  });
});

describe('delay', () => {
  test.for([
    ['at the responder, behind a transparent clock', 0, { backNs: 0, requestNs: 8000, responseNs: 8000 }, 0],
    ['between two transparent clocks', 500, { backNs: 3500, requestNs: 8000, responseNs: 11_000 }, 500],
    ['of a requester that corrects for asymmetry', 700, { backNs: 300, requestNs: -200, responseNs: -200 }, 500],
  ])('path delay %s', async ([, delayNs, request, rightNs]) => {
    expect((await measured(syncs({ delayNs }), delays(request))).means['2 path delay to 1']).toBe(rightNs);
  });

  test.for([
    ['1588 with asymmetry', { correctionsNs: [-200, 0, -200] }],
    ['1588 with asymmetry, in one step', { correctionsNs: [-200, MS - 200], oneStep: true }],
    ['1588 with fractions', { correctionsNs: [0, -0.75, 0.75] }],
    ['the common service with fractions', { majorSdoId: 2, correctionsNs: [0, -0.75, 0.75] }],
    ['gPTP with fractions', { majorSdoId: 1, correctionsNs: [0, 0.75, 0.75] }],
    ['gPTP in one step', { majorSdoId: 1, correctionsNs: [0, MS], oneStep: true }],
    ['gPTP with asymmetry handed back', { majorSdoId: 1, correctionsNs: [-200, 0, -200] }],
    ['gPTP with asymmetry not handed back', { majorSdoId: 1, correctionsNs: [-200, 0.75, 0.75] }],
  ])('link delay under %s', async ([, exchange]) => {
    expect((await measured(pdelays(exchange))).means).toEqual({ '2 link delay to 1': 500 });
  });

  test("addresses that begin with 02:00 are not taken for --pcap's", async () => {
    const frames = [...syncs(), ...delays(), ...pdelays()];
    const found = await measured(frames.map((frame) => ({ ...frame, mac: `020000${frame.mac.slice(6)}` })));
    expect(found.means).toMatchObject({ '2 path delay to 1': 500, '2 link delay to 1': 500 });
    expect(found.notes).not.toContain('--pcap');
  });

  test('the address of a node and its port is, and a note says so', async () => {
    const frames = [...syncs({ delayNs: 0 }), ...delays(), ...pdelays({ delayNs: 250 })];
    const found = await measured(frames.map((frame) => ({ ...frame, mac: `02${frame.mac.slice(6)}0001` })));
    expect(found.means).toMatchObject({ '2 path delay to 1': 500, '2 link delay to 1': 500 });
    expect(found.notes).toContain("ptpemu's --pcap");
  });

  test('each responder has its own series', async () => {
    const second = [...syncs({ clock: 3, delayNs: 9000 }), ...delays({ clock: 3, backNs: 9000 })];
    const { means, losses } = await measured(during([...syncs(), ...delays()], 0, 5), during(second, 5, 10));
    expect(means).toMatchObject({ '2 path delay to 1': 500, '2 path delay to 3': 9000 });
    expect(losses).toEqual({});
  });
});

describe('places', () => {
  const exchanges = (ns) => [...syncs({ delayNs: ns }), ...delays({ backNs: ns })];

  test.for([
    ['VLAN', 'vlan', 1],
    ['interface', 'at', 1],
    ['interface', 'at', 276],
  ])('each %s (%s, link type %i) has its own flows', async ([label, key, linkType]) => {
    const frames = [changed(exchanges(500), { [key]: 1 }), changed(exchanges(9000), { [key]: 2 })];
    const { means, result } = await read(blocksOf(frames, { linkType }));
    expect(means).toEqual({
      [`1 (${label} 1) offset`]: 500,
      [`1 (${label} 2) offset`]: 9000,
      [`2 (${label} 1) path delay to 1`]: 500,
      [`2 (${label} 2) path delay to 1`]: 9000,
    });
    expect(result).toBe('missed');
  });

  test.for(['vlan', 'at'])('sequenceIds are followed for each %s apart', async (key) => {
    const frames = [changed(syncs(), { [key]: 1 }), changed(syncs({ idOf: (i) => i + 1000 }), { [key]: 2 })];
    expect((await measured(...frames)).losses).toEqual({});
    expect(await findings(...frames)).toBe(await findings(syncs(), syncs({ clock: 3 })));
  });

  test.for([
    ['a tap with an interface for each direction', { at: 1 }, ['Delay_Req', 'Pdelay_Req']],
    ['a mirror port that tags one direction', { vlan: 5 }, ['Delay_Req', 'Pdelay_Req']],
    ['a bond that sends general messages by another link', { at: 1 }, ['Follow_Up', 'Pdelay_Resp_Follow_Up']],
    ['a priority tag on event messages', { vlan: 0 }, ['Sync', 'Delay_Req']],
  ])('%s keeps the exchanges whole', async ([, change, types]) => {
    const whole = [...exchanges(500), ...pdelays()];
    const frames = whole.map((frame) => (types.includes(frame.message.messageType) ? { ...frame, ...change } : frame));
    const { means, losses } = await measured(frames);
    expect([means, losses]).toEqual([{ '1 offset': 500, '2 path delay to 1': 500, '2 link delay to 1': 500 }, {}]);
    expect(await findings(frames)).toBe(await findings(whole));
  });

  test.for([3000, 3 * MS])('a mirror port that repeats each frame after %i ns changes nothing', async (ns) => {
    const found = await measured(exchanges(500), later(exchanges(500), ns));
    expect(found.means).toEqual({ '1 offset': 500, '2 path delay to 1': 500 });
    expect(found.notes).toContain('80 repeated Syncs');
  });

  test('a stuck sequenceId is no repeat', async () => {
    const frames = syncs({ idOf: () => 7 }).map((frame) => ({ ...frame, ns: Math.round(frame.ns / 8) }));
    expect((await measured(frames)).samples).toEqual({ '1 offset': 80 });
  });
});

describe('both sides of a transparent clock', () => {
  test.for([
    [20_000, {}],
    [5 * MS, {}],
    [5 * MS, { followUpAfterNs: 10 * MS }],
    [5 * MS, { oneStep: true }],
  ])('are told apart by order alone, with a residence of %i ns and %j', async ([ns, sync]) => {
    const { means, samples, result } = await measured(syncs(sync), syncs({ ...sync, correctionNs: ns, delayNs: 1500 }));
    expect(means).toEqual({
      '1 (sighting 1) offset': 500,
      '1 (sighting 2) offset': 1500,
      '1 (sighting 2) residence': ns,
      '1 (sighting 2) correctionField': ns,
    });
    expect([result, ...new Set(Object.values(samples))]).toEqual(['missed', 80]);
  });

  test("give a path delay without the request's residence, which only the second Delay_Resp holds", async () => {
    const backNs = 8500;
    const passedOn = later(delays({ backNs, responseNs: 8000 }), 8000);
    expect((await measured(syncs(), delays({ backNs }), passedOn)).means['2 path delay to 1']).toBe(500);
  });

  const relayed = (mac) => changed(syncs({ delayNs: 0, correctionNs: 20_500 }), { mac });
  const residences = (values) =>
    Object.entries(values).flatMap(([name, value]) => (/resid/.test(name) ? [name.split(') ')[1], value] : []));

  test('give a peer-to-peer residence without the link delay, from when that is known', async () => {
    const { means, samples } = await measured(syncs(), relayed('001122000002'), during(pdelays(), 2, 10));
    expect(residences(means)).toEqual(['residence', 20_000]);
    // The second exchange, at 3.07 s, gives the responder's rate.
    expect(residences(samples)).toEqual(['residence', 55]);
  });

  test('say so where the link delay cannot be taken out', async () => {
    const { means } = await measured(syncs(), relayed('001122000009'), pdelays());
    expect(residences(means)).toEqual(['residence plus any link delay', 20_500]);
  });
});

describe('whole seconds', () => {
  const hourOff = (domainNumber) => syncs({ clock: 3, aheadS: 3637, domainNumber });
  const announces = (flags) => [announce(1, 0, FLAGS.ptpTimescale), announce(3, 1, flags)];

  test.for([
    ['one domain', [hourOff(0)], 'unknown'],
    ['two domains on the PTP timescale', [hourOff(1), announces(FLAGS.ptpTimescale)], 'unknown'],
    ['a domain with a time of its own', [hourOff(1), announces(0)], 'met'],
  ])('grandmasters an hour apart in %s', async ([, frames, result]) => {
    const found = await measured(syncs(), ...frames);
    expect([found.result, found.notes.includes('3600 s apart')]).toEqual([result, result === 'unknown']);
    expect(found.notes).toMatch(/-37 s from 1, -3637 s from 3/);
  });

  test('a port that starts on its own time is judged by the seconds that it has in the span', async () => {
    const isEarly = ({ ns }) => ns < 2 * S;
    const own = syncs({ clock: 3, aheadS: -1_600_000_000 }).filter(isEarly);
    const blocks = blocksOf([syncs(), own, syncs({ clock: 3, delayNs: 701 }).filter((frame) => !isEarly(frame))]);
    const found = await Promise.all([1, 3].map((fromS) => read(blocks, { fromS, limits: { te: 1000 } })));
    expect(found.map(({ result }) => result)).toEqual(['missed', 'met']);
    expect(found[1].means).toEqual({ '1 offset': 500, '3 offset': 701 });
    expect(found[1].notes).toMatch(/-37 s from each/);
  });

  test('offsets on either side of half a second do not disagree', async () => {
    const found = await measured(syncs({ delayNs: S / 2 - 100 }), syncs({ clock: 3, delayNs: S / 2 + 100 }));
    expect(found.doubt).toBeUndefined();
  });
});

test('coarse times get a note, and decide a limit only by more than their resolution', async () => {
  const blocks = blocksOf([syncs({ delayNs: 3500 })], { digits: 6 });
  const found = await Promise.all([1900, 3200, 4000].map((te) => read(blocks, { limits: { te } })));
  expect(found.map(({ result }) => result)).toEqual(['missed', 'unknown', 'met']);
  expect(found[0].notes).toContain('resolution of 1000 ns');
});

describe('Syncs that are missing', () => {
  const resultOf = async (frames, options) => (await read(blocksOf(frames), options)).result;

  test('from the first Announce on meet no limit, though a port may listen before it announces', async () => {
    const late = during(syncs(), 8, 10);
    expect(await resultOf([late, announce(1, 0, 0)])).toBe('unknown');
    expect(await resultOf([late, announce(1, 0, 0)], { fromS: 7.9 })).toBe('met');
    expect(await resultOf([late, pdelays(), later([announce(1, 0, 0)], 7.8 * S)])).toBe('met');
  });

  test('while other traffic goes on meet no limit', async () => {
    const blocks = blocksOf([during(syncs(), 0, 2), during(delays(), 9, 10)]);
    for (const block of blocks.slice(-2)) block.write('0806', block.indexOf('88f7', 0, 'hex'), 'hex');
    expect(await read(blocks)).toMatchObject({ result: 'unknown', notes: expect.stringContaining('Skipped 2 frames') });
  });

  test('most of their Follow_Ups meet no limit', async () => {
    const kept = syncs().filter(({ message }) => message.messageType === 'Sync' || message.sequenceId % 10 === 9);
    expect(await measured(kept)).toMatchObject({ result: 'unknown', doubt: '1 has few Syncs with their Follow_Ups' });
  });
});

test.for([
  ['one series for all clients', (i) => 3 * i],
  ['one series that wraps', (i) => (65_500 + 3 * i) % 65_536],
  ['one series that more clients join', (i) => (i < 50 ? i : 3 * i - 100)],
  ['a series for each client', (i) => i],
])('unicast Syncs in %s are lost only where their time is missing', async ([, idOf]) => {
  const frames = changed(syncs({ idOf, oneStep: true, flags: FLAGS.unicast }), { to: 10 });
  expect((await measured(frames)).losses).toEqual({});
  const { losses, figures } = await measured(frames.filter((_, i) => ![20, 21, 60].includes(i)));
  expect([losses, figures['1 Sync interval']]).toEqual([{ '1 Sync lost': 3 }, 0.125]);
});
