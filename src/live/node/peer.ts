import type { MessageType } from '../../wire/types.ts';
import type { Progress } from '../protocol/datagram.ts';

export const ASK_AGAIN_MS = 250;

/** What a node knows of the host at the other end of a link: whether it is there, and how far it has come. */
export class Peer {
  /** When a word from it was first expected, since it was last heard. */
  silentSinceMs = Infinity;
  gone = false;
  /** The last message from its agenda, which is all but Pdelay. These leave in model-time order. */
  agendaMs = -Infinity;
  agendaSentNs = -Infinity;
  /** The last Pdelay answer. */
  responseMs = -Infinity;
  responseSentNs = -Infinity;
  private ours = { id: 0, timeNs: Number.NaN, askedMs: -Infinity };
  private answeredMs = -Infinity;
  private theirs: { id: number; timeNs: number; acknowledged: boolean } | undefined;

  /** The peer has done the work that it had from before `reachedNs`. */
  constructor(
    public reachedNs: number,
    private readonly tell: (progress: Progress) => void,
    /** Whether the monitor still had a connection to the peer's process, when it last said. */
    readonly isConnected: () => boolean,
  ) {}

  heardAgenda(sentNs: number, reachedNs: number, nowMs: number): void {
    this.heard();
    this.agendaMs = nowMs;
    this.agendaSentNs = sentNs;
    this.reachedNs = Math.max(this.reachedNs, reachedNs);
  }

  heardPdelay(type: MessageType, sentNs: number, nowMs: number): void {
    this.heard();
    if (type === 'Pdelay_Req') return;
    this.responseMs = nowMs;
    this.responseSentNs = sentNs;
  }

  heardProgress({ id, isAnswer, timeNs }: Progress): void {
    this.heard();
    if (!isAnswer) this.theirs = { id, timeNs, acknowledged: false };
    else if (id === this.ours.id) this.reachedNs = Math.max(this.reachedNs, timeNs);
  }

  /** A message from this node's agenda is new work for the peer, which voids what it has said of later times. */
  gaveWork(sentNs: number): void {
    this.reachedNs = Math.min(this.reachedNs, sentNs);
    this.ours.id = (this.ours.id + 1) >>> 0;
    this.ours.timeNs = Number.NaN;
  }

  expectWord(nowMs: number): void {
    this.silentSinceMs = Math.min(this.silentSinceMs, nowMs);
  }

  /** Asks the peer to say when it reaches this time. Asking again shows whether it is still there. */
  ask(timeNs: number, nowMs: number): void {
    const { ours } = this;
    const coveredByOpenQuestion = ours.timeNs > this.reachedNs && ours.timeNs <= timeNs;
    if (coveredByOpenQuestion && nowMs - ours.askedMs < ASK_AGAIN_MS) return;
    ours.timeNs = timeNs;
    ours.askedMs = nowMs;
    this.expectWord(nowMs);
    this.tell({ id: ours.id, isAnswer: false, timeNs });
  }

  /** The time that the peer waits for this node to reach, if any. */
  get askedNs(): number | undefined {
    return this.theirs?.timeNs;
  }

  /** Answers the peer's question when this node has come that far, and until then often enough to show life. */
  answer(reachedNs: number, nowMs: number): void {
    const { theirs } = this;
    if (!theirs) return;
    if (reachedNs >= theirs.timeNs) this.theirs = undefined;
    else if (theirs.acknowledged || nowMs - this.answeredMs < ASK_AGAIN_MS) return;
    theirs.acknowledged = true;
    this.answeredMs = nowMs;
    this.tell({ id: theirs.id, isAnswer: true, timeNs: reachedNs });
  }

  private heard(): void {
    this.silentSinceMs = Infinity;
    this.gone = false;
  }
}
