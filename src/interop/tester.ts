// What the interop checks use to drive the stack under test, and to notice trouble on this host.
import { RunError } from '../support/errors.ts';
import type { Transport } from '../transport/types.ts';
import { NO_INTERVAL } from '../wire/profiles.ts';
import { ALL_PORTS } from '../wire/signaling.ts';
import type { Timestamp, Tlv } from '../wire/types.ts';
import { Grandmaster } from './grandmaster.ts';
import { notApplicable, type Outcome, unknown } from './outcome.ts';
import { TesterPort } from './port.ts';
import { Recording } from './recording.ts';
import { EMULATED_TOLERANCE_NS, type Settings, type Timers, type TrueReading, usesPeerDelay } from './settings.ts';

const POLL_S = 0.05;
/** In model time, each Pdelay_Req would leave with a Sync, and a step of the stack's clock would fall inside its answer. */
const EMULATED_PDELAY_PHASE_S = 0.013;
/** A Sync that is this many intervals late, after a Follow_Up lost on purpose, is close to the stack's receipt timeout. */
export const LATE_INTERVALS = 0.5;
/** A host is busy if it wakes us this late, or if less than half a processor is idle. */
const BUSY = { lateS: 0.005, idleShare: 0.5 };
/** Kinds of trouble on our side, the slightest first. */
const TROUBLES = ['load', 'stall', 'link'] as const;
const TOO_BUSY = 'this machine was too busy to tell';
type Trouble = (typeof TROUBLES)[number];

export interface Rig {
  /** The second is on the far side of a relay. */
  readonly transports: readonly [Transport, Transport?];
  readonly timers: Timers;
  /** Gets lines for the user, such as that a link went down. */
  readonly notify: (line: string) => void;
  readonly signal?: AbortSignal;
  /** On the emulated clock, it grows by a reading for each Sync of ours that the stack follows. */
  readonly trueClock?: readonly TrueReading[];
}

/** The ports, grandmaster and clock with which the checks work. */
export class Tester {
  readonly recording: Recording;
  readonly port: TesterPort;
  readonly farPort: TesterPort | undefined;
  readonly ports: readonly TesterPort[];
  readonly grandmaster: Grandmaster;
  /** What it did while it heard no grandmaster: whether it sent Sync or Announce, and whether as a grandmaster. */
  readonly stack = { speaks: false, leads: false };
  /** The outcomes of the checks so far, by name. */
  readonly outcomes = new Map<string, Outcome>();
  private readonly troubles: { readonly kind: Trouble; readonly atS: number; readonly cause: string }[] = [];
  private idleS = -Infinity;
  private readonly cancels = new Map<object, () => void>();

  constructor(
    private readonly rig: Rig,
    readonly settings: Settings,
  ) {
    const [near, far] = rig.transports;
    this.recording = new Recording(near.now());
    this.port = this.open(near);
    this.farPort = far && this.open(far);
    this.ports = this.farPort ? [this.port, this.farPort] : [this.port];
    this.grandmaster = new Grandmaster(this.port, settings);
    const pdelayS = this.nowS + (settings.emulated ? EMULATED_PDELAY_PHASE_S : 0);
    if (usesPeerDelay(settings)) this.repeat(() => 1, this.keepLinksUp, pdelayS);
    this.repeat(() => 1, this.watchLoad);
    this.repeat(
      () => this.syncIntervalS,
      () => this.grandmaster.sendSync(),
    );
    this.repeat(() => this.announceIntervalS, this.announce);
  }

  get nowS(): number {
    return this.recording.secondsAt(this.rig.transports[0].now());
  }

  /** The host's clock. */
  now(): Timestamp {
    return this.recording.stampOf(this.rig.transports[0].now()).time;
  }

  get trueClock(): readonly TrueReading[] {
    return this.rig.trueClock ?? [];
  }

  /** On the emulated clock, that of every time and delay. */
  get toleranceNs(): number {
    return this.settings.toleranceNs ?? EMULATED_TOLERANCE_NS;
  }

  get syncIntervalS(): number {
    return 2 ** this.grandmaster.logSyncInterval;
  }

  get announceIntervalS(): number {
    return 2 ** this.grandmaster.logAnnounceInterval;
  }

  /**
   * The outcome of a check whose prerequisite `name` did not pass, or undefined if it passed. The check counts as not
   * applicable only if its prerequisite did.
   */
  lacks(name: string): Outcome | undefined {
    const outcome = this.outcomes.get(name) ?? notApplicable('it is not in the script');
    const { status, got, remedy = `Mend what ${name} found` } = outcome;
    if (status === 'not-applicable') return notApplicable(`it builds on ${name}: ${got}`);
    return status === 'pass' ? undefined : unknown(status === 'fail' ? `it builds on ${name}` : got, remedy);
  }

  /** The cause of trouble on our side in this time, if there was any of this kind or a worse one. */
  trouble(least: Trouble, fromS: number, toS = Infinity): string | undefined {
    const kinds = TROUBLES.slice(TROUBLES.indexOf(least));
    return this.troubles.find(({ kind, atS }) => kinds.includes(kind) && atS >= fromS && atS <= toS)?.cause;
  }

  /** Waits until `find` gives something, for at most this long. */
  async until<Found>(timeoutS: number, find: () => Found | undefined | false): Promise<Found | undefined> {
    for (const endS = this.nowS + timeoutS; ; ) {
      if (this.rig.signal?.aborted) throw new RunError('interrupted, so there is no verdict on the remaining checks');
      if (this.recording.isFull)
        throw new RunError('the stack floods the link, so there is no verdict on the remaining checks');
      const found = find();
      if (found || this.nowS >= endS) return found || undefined;
      await new Promise<void>((resolve) => this.rig.timers.after(POLL_S, resolve));
    }
  }

  async sleep(seconds: number): Promise<void> {
    await this.until(seconds, () => undefined);
  }

  /** Returns the number of the frame. */
  signal(port: TesterPort, tlv: Tlv): number {
    return port.send({ ...port.header('Signaling', NO_INTERVAL), targetPortIdentity: ALL_PORTS, tlvs: [tlv] });
  }

  stop(): void {
    for (const cancel of this.cancels.values()) cancel();
    for (const transport of this.rig.transports) if (transport) transport.listener = undefined;
  }

  /**
   * A stack forgets its open Pdelay_Req when an Announce changes its state, and ptp4l takes the answer for a fault.
   * So an Announce waits, for up to a quarter of its interval, while a request is due or may lie unread after a stall.
   */
  private readonly announce = (waits = 0): void => {
    const { nowS, announceIntervalS } = this;
    const [before, last] = this.port.heard('Pdelay_Req').slice(-2);
    const isRequestDue = before && last && nowS - last.atS > last.atS - before.atS - announceIntervalS / 8;
    const again = () => this.announce(waits + 1);
    if (isRequestDue && waits < 8)
      this.cancels.set(this.grandmaster, this.rig.timers.after(announceIntervalS / 32, again));
    else this.grandmaster.sendAnnounce();
  };

  private readonly keepLinksUp = (): void => {
    for (const port of this.ports) {
      port.requestDelay();
      // Outside domain 0, 802.1AS-2020 uses a link only while its neighbour says that it is capable.
      if (this.settings.profile === 'gptp' && this.settings.domainNumber !== 0) {
        this.signal(port, { type: 'GptpCapable', logGptpCapableMessageInterval: 0, flags: 0 });
      }
    }
  };

  private readonly watchLoad = (): void => {
    const idleS = this.rig.timers.idleS();
    if (idleS - this.idleS < BUSY.idleShare) this.troubles.push({ kind: 'load', atS: this.nowS, cause: TOO_BUSY });
    this.idleS = idleS;
  };

  private open(transport: Transport): TesterPort {
    const port = new TesterPort(transport, this.settings, this.recording);
    const disturb = (cause: string) => {
      if (!this.troubles.some((earlier) => earlier.cause === cause)) this.rig.notify(cause);
      this.troubles.push({ kind: 'link', atS: this.nowS, cause });
    };
    transport.listener = {
      received: (received) =>
        port.receive(
          received,
          this.ports.map(({ identity }) => identity.clockIdentity),
        ),
      failed: ({ message }) => disturb(`${port.name}: ${message}`),
      linkChanged: (_, advice) => disturb(advice),
    };
    return port;
  }

  private repeat(intervalS: () => number, act: () => void, dueS = this.nowS): void {
    const cancel = this.rig.timers.after(Math.max(0, dueS - this.nowS), () => {
      act();
      // Read afterwards, as the host may also stall while we send.
      const { nowS } = this;
      const isLate = nowS - dueS > LATE_INTERVALS * this.syncIntervalS;
      if (nowS - dueS > BUSY.lateS) this.troubles.push({ kind: isLate ? 'stall' : 'load', atS: nowS, cause: TOO_BUSY });
      this.repeat(intervalS, act, (isLate ? nowS : dueS) + intervalS());
    });
    this.cancels.set(act, cancel);
  }
}

export interface Check {
  readonly name: string;
  readonly expected: string;
  /** In place of `expected` on the emulated clock, where it allows for no noise of a host. */
  readonly expectedExactly?: string;
  /** It is in the script only with this delay mechanism, or on the emulated clock. */
  readonly needs?: 'p2p' | 'no-p2p' | 'e2e' | 'emulated';
  /** Whether it acts on the stack, and so can be tried again after trouble on our side. */
  readonly acts?: boolean;
  run(tester: Tester): Outcome | Promise<Outcome>;
}
