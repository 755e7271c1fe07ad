import type { Instant } from '../instant.ts';
import { ALL, type Countdown, type Timer, type TimerKind } from '../platform.ts';
import type { Domain, Port } from './port.ts';
import type { SyncSender } from './sender.ts';
import type { Arrival, Transit } from './transit.ts';

interface Forwarded {
  readonly departure: Countdown;
  /** One for each port that the Sync has left by. */
  readonly followUps: ((transit: Transit) => void)[];
}

/** When a bridge or a peer-to-peer transparent clock passes a Sync on. None overtakes an earlier one. */
export class Relay {
  private readonly forwarded = new WeakMap<Arrival, Forwarded>();
  private lastSync: Countdown | undefined = undefined;
  private lastFollowUp: Countdown | undefined = undefined;

  constructor(
    private readonly domain: Domain,
    private readonly sender: SyncSender,
    private readonly egressPorts: () => readonly Port[],
  ) {}

  /** A node that does not wait for the Follow_Up passes the Sync on after its residence time. */
  arrived(arrival: Arrival): void {
    if (this.domain.settings.forwarding !== 'forward') return;
    const ports = this.egressPorts();
    if (ports.length === 0) return;
    const followUps: Forwarded['followUps'] = [];
    const departure = this.depart('forward', arrival.ingress, 0, () => {
      for (const port of ports) followUps.push(this.sender.forward(port, arrival));
    });
    this.forwarded.set(arrival, { departure, followUps });
  }

  resolved(transit: Transit): void {
    const { platform, settings } = this.domain;
    const { ingress } = transit;
    const processingNs = platform.processingNs(ingress);
    const forwarded = settings.forwarding === 'forward' ? this.forwarded.get(transit.arrival) : undefined;
    if (forwarded) {
      const afterNs = Math.max(processingNs, forwarded.departure.remainingNs(), this.lastFollowUp?.remainingNs() ?? 0);
      this.lastFollowUp = this.after(afterNs, 'follow-up', ingress, () => {
        for (const send of forwarded.followUps) send(transit);
      });
      return;
    }
    const ports = this.egressPorts();
    if (ports.length === 0) return;
    this.depart('relay', ingress, processingNs, () => {
      for (const port of ports) this.sender.relay(port, transit, transit.sync.logMessageInterval);
    });
  }

  private depart(kind: TimerKind, ingress: Instant, readyNs: number, send: () => void): Countdown {
    const residenceNs = this.domain.platform.residenceLeftNs(ingress);
    this.lastSync = this.after(Math.max(readyNs, residenceNs, this.lastSync?.remainingNs() ?? 0), kind, ingress, send);
    return this.lastSync;
  }

  private after(afterNs: number, kind: TimerKind, ingress: Instant, expire: () => void): Countdown {
    const timer: Timer = { kind, instance: this.domain.index, port: ALL, count: 0, ingress, expire };
    return this.domain.platform.setTimer(timer, afterNs);
  }
}
