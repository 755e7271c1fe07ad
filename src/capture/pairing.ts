import { FLAGS } from '../wire/flags.ts';
import { NO_INTERVAL } from '../wire/profiles.ts';
import type {
  DelayReq,
  DelayResp,
  FollowUp,
  Message,
  PdelayReq,
  PdelayResp,
  PdelayRespFollowUp,
  PortIdentity,
  Sync,
  Timestamp,
} from '../wire/types.ts';
import type { DecodedFrame } from './dissect.ts';

/** A message, with the number of its frame in the capture. */
export interface Captured<M extends Message = Message> extends DecodedFrame {
  readonly frame: number;
  readonly message: M;
}

/** The messages that share a sequenceId. A one-step Sync or Pdelay_Resp needs no `followUp`. */
export type Exchange =
  | { readonly kind: 'sync'; sync?: Captured<Sync>; followUp?: Captured<FollowUp> }
  | { readonly kind: 'delay'; request?: Captured<DelayReq>; response?: Captured<DelayResp> }
  | {
      readonly kind: 'pdelay';
      request?: Captured<PdelayReq>;
      response?: Captured<PdelayResp>;
      followUp?: Captured<PdelayRespFollowUp>;
    };

type Part = 'sync' | 'request' | 'response' | 'followUp';
type Parts = { readonly kind: Exchange['kind'] } & { [Name in Part]?: Captured };

const PARTS: Readonly<Partial<Record<Message['messageType'], readonly [Exchange['kind'], Part]>>> = {
  Sync: ['sync', 'sync'],
  Follow_Up: ['sync', 'followUp'],
  Delay_Req: ['delay', 'request'],
  Delay_Resp: ['delay', 'response'],
  Pdelay_Req: ['pdelay', 'request'],
  Pdelay_Resp: ['pdelay', 'response'],
  Pdelay_Resp_Follow_Up: ['pdelay', 'followUp'],
};

/** An exchange is kept for one to two of these, which is longer than any answer takes and shorter than a wrap. */
const KEEP_S = 4;
const KEEP_EXCHANGES = 50_000;
const KEEP_PLACES = 16;

/** No profile repeats a message this soon. */
const SOONER_THAN_NEXT_NS = 5e6;
/** Longer than a frame stays in a switch. */
export const SEEN_AGAIN_WITHIN_NS = 100e6;

export const nsBetween = (from: Timestamp, to: Timestamp): number =>
  (to.seconds - from.seconds) * 1e9 + (to.nanoseconds - from.nanoseconds);

export const portText = ({ clockIdentity, portNumber }: PortIdentity): string => `${clockIdentity}-${portNumber}`;

export const isTwoStep = ({ flags }: Message): boolean => (flags & FLAGS.twoStep) !== 0;

/** A tag with the identifier 0 carries only a priority. */
export const vlanText = ({ route }: Captured): string => route.vlans?.filter((id) => id !== 0).join('.') ?? '';

/** The interface and VLAN on which a frame was seen. */
export const placeOf = (captured: Captured): string => `${captured.interfaceId ?? ''}/${vlanText(captured)}`;

/** The port that began the exchange, in its domain. A transparent clock's copy of a Sync counts apart, by its address. */
function beginnerOf({ message, route }: Captured): string {
  const port = 'requestingPortIdentity' in message ? message.requestingPortIdentity : message.sourcePortIdentity;
  const initiator = `${portText(port)} ${message.majorSdoId} ${message.domainNumber}`;
  if (message.messageType !== 'Sync' && message.messageType !== 'Follow_Up') return initiator;
  return `${initiator} ${route.source} ${route.destination}`;
}

/** The key of a flow: the port that began the exchange, and the place at which this part of it was seen. */
export const initiatorOf = (captured: Captured): string => `${beginnerOf(captured)} ${placeOf(captured)}`;

/** The time that a Sync carries. A one-step Sync has no `followUp`. */
export const carriedBy = (sync: Sync, followUp: FollowUp | undefined): { origin: Timestamp; correctionNs: number } => ({
  origin: followUp?.preciseOriginTimestamp ?? sync.originTimestamp,
  correctionNs: sync.correctionNs + (followUp?.correctionNs ?? 0),
});

export function isComplete(exchange: Exchange): boolean {
  if (exchange.kind === 'delay') return Boolean(exchange.request && exchange.response);
  const event = exchange.kind === 'sync' ? exchange.sync : exchange.request && exchange.response;
  return event !== undefined && (exchange.followUp !== undefined || !isTwoStep(event.message));
}

/** A mirror port shows a frame twice, as it enters and as it leaves. That takes less time than the next message would. */
export function isMirrored(first: Captured, second: Captured): boolean {
  if (!first.time || !second.time || first.message.sequenceId !== second.message.sequenceId) return false;
  const { logMessageInterval } = first.message;
  const halfNs = logMessageInterval === NO_INTERVAL ? 0 : 2 ** logMessageInterval * 0.5e9;
  return nsBetween(first.time, second.time) < Math.min(Math.max(halfNs, SOONER_THAN_NEXT_NS), SEEN_AGAIN_WITHIN_NS);
}

const isCopy = (first: Captured, second: Captured): boolean =>
  first.route.source !== second.route.source || isMirrored(first, second);

/** Matches each Sync with its Follow_Up and each request with its answers, in any order and in bounded memory. */
export class Pairing {
  private recent = new Map<string, Parts>();
  private older = new Map<string, Parts>();
  private recentSinceS: number | undefined;
  /** Where each port's Syncs or requests have been seen. */
  private readonly places = new Map<string, string[]>();

  /** `onClosed` gets every exchange, complete or not, once no more of it is expected. */
  constructor(private readonly onClosed: (exchange: Exchange) => void = () => {}) {}

  /** The exchange that this message completes, if it does. */
  add(captured: Captured): Exchange | undefined {
    const role = PARTS[captured.message.messageType];
    if (!role) return undefined;
    const [kind, part] = role;
    this.age(captured.time);
    const key = this.keyOf(captured, kind, part);
    let parts = this.partsOf(key);
    if (parts?.[part]) {
      if (isCopy(parts[part], captured)) return undefined;
      this.older.delete(key);
      this.onClosed(parts as Exchange);
      parts = undefined;
    }
    if (!parts) {
      parts = { kind };
      this.recent.set(key, parts);
    }
    const exchange = parts as Exchange;
    const wasComplete = isComplete(exchange);
    parts[part] = captured;
    return !wasComplete && isComplete(exchange) ? exchange : undefined;
  }

  /** Closes all that is left, at the end of the capture. */
  end(): void {
    this.closeOlder();
    this.closeOlder();
  }

  private partsOf(key: string): Parts | undefined {
    return this.recent.get(key) ?? this.older.get(key);
  }

  /**
   * A tap gives each direction its own interface, and a mirror port may tag only one. So a later part that is seen
   * where its port begins no exchange goes to a place where it does.
   */
  private keyOf(captured: Captured, kind: Exchange['kind'], part: Part): string {
    const beginner = `${kind} ${beginnerOf(captured)}`;
    const keyAt = (place: string) => `${beginner} ${place} ${captured.message.sequenceId}`;
    const here = placeOf(captured);
    const places = this.places.get(beginner) ?? [];
    if (places.includes(here)) return keyAt(here);
    if (part === 'response' || part === 'followUp')
      return keyAt(places.findLast((place) => !this.partsOf(keyAt(place))?.[part]) ?? here);
    if (this.places.size === KEEP_EXCHANGES) this.places.clear();
    this.places.set(beginner, [...places.slice(1 - KEEP_PLACES), here]);
    return keyAt(here);
  }

  private age(time: Timestamp | undefined): void {
    this.recentSinceS ??= time?.seconds;
    const ageS = Math.abs((time?.seconds ?? 0) - (this.recentSinceS ?? 0));
    if (this.recent.size < KEEP_EXCHANGES && (!time || ageS <= KEEP_S)) return;
    this.closeOlder();
    this.recentSinceS = time?.seconds;
  }

  private closeOlder(): void {
    for (const parts of this.older.values()) this.onClosed(parts as Exchange);
    this.older = this.recent;
    this.recent = new Map();
  }
}
