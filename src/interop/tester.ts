import { RunError } from '../errors.ts';
import type { Transport } from '../transport/types.ts';
import { NO_INTERVAL } from '../wire/profiles.ts';
import { ALL_PORTS } from '../wire/signaling.ts';
import type { Tlv } from '../wire/types.ts';
import { Grandmaster } from './grandmaster.ts';
import { Port } from './port.ts';
import { Recording } from './recording.ts';
import type { Settings, Timers } from './settings.ts';

const POLL_S = 0.05;
/** A Sync that is this many intervals late, after a Follow_Up lost on purpose, is close to the stack's receipt timeout. */
const LATE_INTERVALS = 0.5;

export interface Rig {
  /** The second is on the far side of a relay. */
  readonly transports: readonly [Transport, Transport?];
  readonly timers: Timers;
  /** Gets lines for the user, such as that a link went down. */
  readonly notify: (line: string) => void;
  readonly signal?: AbortSignal;
}

/** What the script has learnt of the stack so far. */
export interface Stack {
  /** It sent Sync or Announce of its own while it heard no grandmaster. */
  leads: boolean;
  /** It leaves the time to our grandmaster: it has yielded, or it never led. */
  follows: boolean;
  /** It takes over when Syncs stop, so its silence shows that it accepts ours. */
  watchesSync: boolean;
  /** It passes time on to the second port. */
  relays: boolean;
}

/** The ports, grandmaster and clock with which the checks work. */
export class Tester {
  readonly recording: Recording;
  readonly port: Port;
  readonly farPort: Port | undefined;
  readonly ports: readonly Port[];
  readonly grandmaster: Grandmaster;
  readonly stack: Stack = { leads: false, follows: false, watchesSync: false, relays: false };
  /** The last trouble on our side, for which the stack is not to blame. */
  disturbance: { readonly atS: number; readonly cause: string } | undefined;
  private readonly cancels = new Map<object, () => void>();
  private readonly told = new Set<string>();

  constructor(
    private readonly rig: Rig,
    readonly settings: Settings,
  ) {
    const [near, far] = rig.transports;
    this.recording = new Recording(near.now());
    this.port = this.open(near);
    this.farPort = far && this.open(far);
    this.ports = this.farPort ? [this.port, this.farPort] : [this.port];
    this.grandmaster = new Grandmaster(this.port, settings.profile);
    this.repeat(() => 1, this.keepLinksUp);
    this.repeat(
      () => this.syncIntervalS,
      () => this.grandmaster.sendSync(),
    );
    this.repeat(
      () => this.announceIntervalS,
      () => this.grandmaster.sendAnnounce(),
    );
  }

  get nowS(): number {
    return this.recording.secondsAt(this.rig.transports[0].now());
  }

  get syncIntervalS(): number {
    return 2 ** this.grandmaster.logSyncInterval;
  }

  get announceIntervalS(): number {
    return 2 ** this.grandmaster.logAnnounceInterval;
  }

  /** Waits until `find` gives something, for at most this long. */
  async until<Found>(timeoutS: number, find: () => Found | undefined | false): Promise<Found | undefined> {
    for (const endS = this.nowS + timeoutS; ; ) {
      if (this.rig.signal?.aborted) throw new RunError('interrupted, so there is no verdict');
      if (this.recording.isFull) throw new RunError('the stack floods the link, so there is no verdict');
      const found = find();
      if (found || this.nowS >= endS) return found || undefined;
      await new Promise<void>((resolve) => this.rig.timers.after(POLL_S, resolve));
    }
  }

  async sleep(seconds: number): Promise<void> {
    await this.until(seconds, () => undefined);
  }

  /** Returns the number of the frame. */
  signal(port: Port, tlv: Tlv): number {
    return port.send({ ...port.header('Signaling', NO_INTERVAL), targetPortIdentity: ALL_PORTS, tlvs: [tlv] });
  }

  stop(): void {
    for (const cancel of this.cancels.values()) cancel();
    for (const transport of this.rig.transports) if (transport) transport.listener = undefined;
  }

  private readonly keepLinksUp = (): void => {
    for (const port of this.ports) {
      port.requestDelay();
      // Outside domain 0, 802.1AS-2020 uses a link only while its neighbour says that it is capable.
      if (this.settings.profile === 'gptp' && this.settings.domainNumber !== 0) {
        this.signal(port, { type: 'GptpCapable', logGptpCapableMessageInterval: 0, flags: 0 });
      }
    }
  };

  private open(transport: Transport): Port {
    const port = new Port(transport, this.settings, this.recording);
    const disturb = (cause: string) => {
      this.disturbance = { atS: this.nowS, cause };
      if (!this.told.has(cause)) this.rig.notify(cause);
      this.told.add(cause);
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
      const { nowS } = this;
      const isLate = nowS - dueS > LATE_INTERVALS * this.syncIntervalS;
      if (isLate) this.disturbance = { atS: nowS, cause: 'this machine was too busy to send on time' };
      act();
      this.repeat(intervalS, act, (isLate ? nowS : dueS) + intervalS());
    });
    this.cancels.set(act, cancel);
  }
}
