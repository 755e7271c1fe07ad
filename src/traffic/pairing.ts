// Matches each captured Sync with its Follow_Up, and each delay request with its answers.
import type { Message, MessageType, Timestamp } from '../wire/types.ts';
import { isMirrored, isTwoStep, type SeenMessage } from './seen.ts';

type Of<Type extends MessageType> = SeenMessage<Extract<Message, { messageType: Type }>>;

/** The messages that share a sequenceId, once all have come. A one-step Sync or Pdelay_Resp needs no `followUp`. */
export type CompleteExchange = CompleteSync | CompleteDelay | CompletePdelay;
export type CompleteSync = { kind: 'sync'; sync: Of<'Sync'>; followUp?: Of<'Follow_Up'> };
export type CompleteDelay = { kind: 'delay'; request: Of<'Delay_Req'>; response: Of<'Delay_Resp'> };
export type CompletePdelay = {
  kind: 'pdelay';
  request: Of<'Pdelay_Req'>;
  response: Of<'Pdelay_Resp'>;
  followUp?: Of<'Pdelay_Resp_Follow_Up'>;
};

type Part = 'sync' | 'request' | 'response' | 'followUp';

/** An exchange in progress: those of its messages that have come so far. */
export type PartialExchange = { readonly kind: CompleteExchange['kind'] } & { [Name in Part]?: SeenMessage };

const PARTS: Readonly<Partial<Record<MessageType, readonly [PartialExchange['kind'], Part]>>> = {
  Sync: ['sync', 'sync'],
  Follow_Up: ['sync', 'followUp'],
  Delay_Req: ['delay', 'request'],
  Delay_Resp: ['delay', 'response'],
  Pdelay_Req: ['pdelay', 'request'],
  Pdelay_Resp: ['pdelay', 'response'],
  Pdelay_Resp_Follow_Up: ['pdelay', 'followUp'],
};

/**
 * An exchange is kept for one to two times this, which is longer than any answer takes and shorter than a sequenceId
 * wrap.
 */
const KEEP_S = 4;
const KEEP_EXCHANGES = 50_000;
const KEEP_LINKS = 16;

/** The time that a Sync carries, and when it was seen. */
export interface SyncTiming {
  readonly at: Timestamp;
  readonly origin: Timestamp;
  readonly correctionNs: number;
  /** In 802.1AS, how much faster the grandmaster runs than the sender's clock, as a fraction. */
  readonly rateOffset: number | undefined;
}

/** The timing of a complete Sync. Undefined in a capture without times. */
export function carriedBy({ sync, followUp }: CompleteSync): SyncTiming | undefined {
  const information = (followUp ?? sync).message.tlvs.find((tlv) => tlv.type === 'FollowUpInformation');
  return (
    sync.time && {
      at: sync.time,
      origin: followUp?.message.preciseOriginTimestamp ?? sync.message.originTimestamp,
      correctionNs: sync.message.correctionNs + (followUp?.message.correctionNs ?? 0),
      rateOffset: information && information.cumulativeScaledRateOffset / 2 ** 41,
    }
  );
}

export function isWhole(exchange: PartialExchange): exchange is CompleteExchange {
  const { kind, sync, request, response, followUp } = exchange;
  const last = sync ?? (request && response);
  return last !== undefined && (kind === 'delay' || followUp !== undefined || !isTwoStep(last.message));
}

/** Takes the messages in any order, and works in bounded memory. */
export class Pairing {
  private recent = new Map<string, PartialExchange>();
  private older = new Map<string, PartialExchange>();
  private recentSinceS: number | undefined;
  /** Where each port's Syncs or requests have been seen. */
  private readonly links = new Map<string, string[]>();

  /** `onClosed` gets every exchange, complete or not, once no more of it is expected. */
  constructor(private readonly onClosed: (exchange: PartialExchange) => void = () => {}) {}

  /** The exchange that this message completes, if it does. */
  add(seen: SeenMessage): CompleteExchange | undefined {
    const role = PARTS[seen.message.messageType];
    if (!role) return undefined;
    const [kind, part] = role;
    this.age(seen.time);
    const key = this.keyOf(seen, kind, part);
    let exchange = this.find(key);
    const earlier = exchange?.[part];
    if (exchange && earlier) {
      seen.isRepeat = true;
      if (earlier.route.source !== seen.route.source || isMirrored(earlier, seen)) return undefined;
      this.older.delete(key);
      this.onClosed(exchange);
    }
    if (!exchange || earlier) {
      exchange = { kind };
      this.recent.set(key, exchange);
    }
    const wasWhole: boolean = isWhole(exchange);
    exchange[part] = seen;
    return !wasWhole && isWhole(exchange) ? exchange : undefined;
  }

  /** Closes all that is left, at the end of the capture. */
  end(): void {
    this.closeOlder();
    this.closeOlder();
  }

  private find(key: string): PartialExchange | undefined {
    return this.recent.get(key) ?? this.older.get(key);
  }

  /**
   * A tap gives each direction its own interface, and a mirror port may tag only one. So a later part that is seen
   * where its port begins no exchange goes to a link where it does.
   */
  private keyOf(seen: SeenMessage, kind: PartialExchange['kind'], part: Part): string {
    const initiator = `${kind} ${seen.keys.initiator}`;
    const keyAt = (link: string) => `${initiator} ${link} ${seen.message.sequenceId}`;
    const links = this.links.get(initiator) ?? [];
    if (links.includes(seen.keys.link)) return keyAt(seen.keys.link);
    if (part === 'response' || part === 'followUp')
      return keyAt(links.findLast((link) => !this.find(keyAt(link))?.[part]) ?? seen.keys.link);
    if (this.links.size === KEEP_EXCHANGES) this.links.clear();
    this.links.set(initiator, [...links.slice(1 - KEEP_LINKS), seen.keys.link]);
    return keyAt(seen.keys.link);
  }

  private age(time: Timestamp | undefined): void {
    this.recentSinceS ??= time?.seconds;
    const ageS = Math.abs((time?.seconds ?? 0) - (this.recentSinceS ?? 0));
    if (this.recent.size < KEEP_EXCHANGES && (!time || ageS <= KEEP_S)) return;
    this.closeOlder();
    this.recentSinceS = time?.seconds;
  }

  private closeOlder(): void {
    for (const exchange of this.older.values()) this.onClosed(exchange);
    this.older = this.recent;
    this.recent = new Map();
  }
}
