// What the checks measure in a port's exchanges: link delays, the times in Syncs, and gaps.
import { carriedBy, type SyncTiming } from '../traffic/pairing.ts';
import { nsBetween } from '../traffic/seen.ts';
import type { Timestamp } from '../wire/types.ts';
import type { Of, TesterPort } from './port.ts';
import type { RecordedFrame } from './recording.ts';

/** The item with the least value that this share of the items do not exceed. */
export const quantileBy = <Item>(items: readonly Item[], measure: (item: Item) => number, share: number) =>
  items.toSorted((a, b) => measure(a) - measure(b))[Math.ceil(share * items.length) - 1];

export const medianBy = <Item>(items: readonly Item[], measure: (item: Item) => number) =>
  quantileBy(items, measure, 0.5);

/** Each item with the one before it. */
export const successive = <Item>(items: readonly Item[]): [Item, Item][] =>
  items.slice(1).map((item, index) => [items[index] as Item, item]);

export function timeText(seconds: number): string {
  const size = Math.abs(Number(seconds.toPrecision(3)));
  const [scale, unit] = size >= 1 ? [1, 's'] : size >= 1e-3 ? [1e3, 'ms'] : [1e6, 'us'];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

/** One of our Pdelay_Reqs, and what the stack's answers say. */
export interface Answered {
  readonly request: Of<'Pdelay_Req'>;
  /** The frames of the Pdelay_Resp, and of the last message of the answer. */
  readonly responseFrame: number;
  readonly lastFrame: number;
  readonly arrivalTime: Timestamp;
  /** By the stack's clock. Absent in a one-step answer. */
  readonly departureTime?: Timestamp;
  readonly roundTripNs: number;
  readonly linkDelayNs: number;
}

export function answeredRequests(port: TesterPort, sinceS = 0): Answered[] {
  return port.exchanges.flatMap((exchange) => {
    if (exchange.kind !== 'pdelay') return [];
    const { response, followUp } = exchange;
    const request = port.recorded(exchange.request);
    if (!request.sentByUs || request.atS < sinceS) return [];
    const arrivalTime = port.recorded(response).time;
    const departureTime = followUp?.message.responseOriginTimestamp;
    // The two profiles differ in the sign of a fraction of a nanosecond, which software timestamps cannot show.
    const turnaroundNs =
      (departureTime ? nsBetween(response.message.requestReceiptTimestamp, departureTime) : 0) +
      response.message.correctionNs +
      (followUp?.message.correctionNs ?? 0);
    const roundTripNs = nsBetween(request.time, arrivalTime);
    return {
      ...{ request, responseFrame: response.frame, lastFrame: (followUp ?? response).frame },
      ...{ arrivalTime, departureTime, roundTripNs, linkDelayNs: (roundTripNs - turnaroundNs) / 2 },
    };
  });
}

/** A Sync of the stack's, and the time that it and its Follow_Up carry. */
export interface Served extends SyncTiming {
  readonly sync: Of<'Sync'>;
  /** The frame that holds the timestamp. */
  readonly frame: number;
}

export function carriedTimes(port: TesterPort, sinceS: number): Served[] {
  return port.exchanges.flatMap((exchange) => {
    if (exchange.kind !== 'sync') return [];
    const [sync, carried] = [port.recorded(exchange.sync), carriedBy(exchange)];
    return carried && sync.atS >= sinceS ? { ...carried, sync, frame: (exchange.followUp ?? sync).frame } : [];
  });
}

/** The longest time without one of these frames, and the last frame before it, if there is one. */
export function longestGap(
  frames: readonly RecordedFrame[],
  fromS: number,
  toS: number,
): { gapS: number; frame?: number } {
  const marks = [{ atS: fromS, frame: undefined }, ...frames, { atS: toS, frame: undefined }];
  return successive(marks)
    .map(([before, after]) => ({ gapS: after.atS - before.atS, frame: before.frame }))
    .reduce((longest, gap) => (gap.gapS > longest.gapS ? gap : longest));
}

/** For the emulated clock, whose nanoseconds mean something. */
export const nsText = (ns: number): string => (Math.abs(ns) < 999.5 ? `${Math.round(ns)} ns` : timeText(ns / 1e9));
