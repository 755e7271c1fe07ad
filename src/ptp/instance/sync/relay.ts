// Holds a received Sync for its residence time, and then forwards it.
import { ALL, type Countdown, type SyncToken, type TimerEffects } from '../../platform.ts';
import type { Domain, Port } from '../port.ts';
import type { SyncSender } from './sender.ts';
import type { Arrival, Transit } from './transit.ts';

const HELD_SYNC_TIMER: TimerEffects = { sends: 'Sync', on: 'ports-at-arrival', runs: 'prepared' };
const FORWARD_TIMER: TimerEffects = { sends: 'Sync', on: 'ports-at-arrival', runs: 'in-turn' };
const FOLLOW_UP_TIMER: TimerEffects = { sends: 'Follow_Up', on: 'ports-at-arrival', runs: 'in-turn' };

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
    const departure = this.depart(FORWARD_TIMER, arrival.token, 0, () => {
      for (const port of ports) followUps.push(this.sender.forward(port, arrival));
    });
    this.forwarded.set(arrival, { departure, followUps });
  }

  resolved(transit: Transit): void {
    const { platform, settings } = this.domain;
    const { token } = transit;
    const processingNs = platform.processingNs(token);
    const forwarded = settings.forwarding === 'forward' ? this.forwarded.get(transit.arrival) : undefined;
    if (forwarded) {
      const afterNs = Math.max(processingNs, forwarded.departure.remainingNs(), this.lastFollowUp?.remainingNs() ?? 0);
      this.lastFollowUp = this.after(afterNs, FOLLOW_UP_TIMER, token, () => {
        for (const send of forwarded.followUps) send(transit);
      });
      return;
    }
    const ports = this.egressPorts();
    if (ports.length === 0) return;
    this.depart(HELD_SYNC_TIMER, token, processingNs, () => {
      for (const port of ports) this.sender.relay(port, transit, transit.sync.logMessageInterval);
    });
  }

  private depart(effects: TimerEffects, token: SyncToken, readyNs: number, send: () => void): Countdown {
    const residenceNs = this.domain.platform.residenceLeftNs(token);
    this.lastSync = this.after(Math.max(readyNs, residenceNs, this.lastSync?.remainingNs() ?? 0), effects, token, send);
    return this.lastSync;
  }

  private after(afterNs: number, effects: TimerEffects, token: SyncToken, expire: () => void): Countdown {
    const { platform, index } = this.domain;
    return platform.setTimer({ effects, instance: index, port: ALL, count: 0, token, expire }, afterNs);
  }
}
