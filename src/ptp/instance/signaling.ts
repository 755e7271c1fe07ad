// The Signaling of 802.1AS on one port: requests for other intervals, and gPTP-capable messages.
import { REQUESTED_INTERVAL } from '../../wire/signaling.ts';
import type { MessageType, Signaling } from '../../wire/types.ts';
import { NS_PER_S } from '../instant.ts';
import { logIntervalOf } from '../interval.ts';
import { Alarm } from '../timers.ts';
import type { Domain, Port } from './port.ts';

/** A request beyond these gets the nearest, so that a peer cannot make a port flood its link. */
const FASTEST_LOG = -7;
const SLOWEST_LOG = 17;
/** The interval of gPTP-capable messages, until the peer asks for another. */
const CAPABLE_LOG = 0;

/** The interval that a value other than `keep` asks for: undefined for the port's own, and Infinity for none. */
function requestedNs(log: number): number | undefined {
  if (log === REQUESTED_INTERVAL.initial) return undefined;
  if (log === REQUESTED_INTERVAL.stop) return Infinity;
  return NS_PER_S * 2 ** Math.max(FASTEST_LOG, Math.min(SLOWEST_LOG, log));
}

/** Messages that one port sends at an interval of their own. */
class RequestedMessages {
  intervalNs: number | undefined = undefined;
  private readonly alarm: Alarm;

  constructor({ platform, index }: Domain, port: Port, sends: MessageType, send: (logInterval: number) => void) {
    this.alarm = new Alarm(platform, { sends, on: 'own-port', runs: 'in-turn' }, index, port.index, () => {
      const intervalNs = this.intervalNs as number;
      this.alarm.set(intervalNs);
      send(logIntervalOf(intervalNs));
      this.alarm.count++;
    });
  }

  /** The first leaves at once, to tell the peer of the new interval before its receipt timeout ends. */
  request(log: number): void {
    if (log === REQUESTED_INTERVAL.keep || requestedNs(log) === this.intervalNs) return;
    this.intervalNs = requestedNs(log);
    if (this.intervalNs === undefined || this.intervalNs === Infinity) this.alarm.stop();
    else this.alarm.set(0);
  }
}

export interface PortSenders {
  sendSync(port: Port, logInterval: number): void;
  sendAnnounce(port: Port, logInterval: number): void;
}

export class PortSignaling {
  private readonly syncs: RequestedMessages;
  private readonly announces: RequestedMessages;
  private readonly capable: RequestedMessages;

  constructor(
    private readonly domain: Domain,
    private readonly port: Port,
    senders: PortSenders,
  ) {
    this.syncs = new RequestedMessages(domain, port, 'Sync', (log) => senders.sendSync(port, log));
    this.announces = new RequestedMessages(domain, port, 'Announce', (log) => senders.sendAnnounce(port, log));
    this.capable = new RequestedMessages(domain, port, 'Signaling', (logGptpCapableMessageInterval) =>
      port.link.send(port.build.signaling({ type: 'GptpCapable', logGptpCapableMessageInterval, flags: 0 })),
    );
  }

  /** Outside domain 0 a peer may wait for this message. In domain 0 it may not know the message, so the port waits for the peer's. */
  start(): void {
    const { config, role } = this.port;
    if (config.offersGptpCapable && this.domain.domainNumber !== 0 && role !== 'passive')
      this.capable.request(CAPABLE_LOG);
  }

  /**
   * False if the message holds nothing for this port. Its target is not read: a gPTP link has one peer, and stacks fill
   * the field with their own identity, or with a single 0xff.
   */
  receive({ tlvs }: Signaling): boolean {
    const { port, syncs, announces, capable } = this;
    let used = false;
    for (const tlv of tlvs) {
      if (tlv.type === 'MessageIntervalRequest') {
        const { requested } = port;
        if (tlv.linkDelayInterval !== REQUESTED_INTERVAL.keep && port.config.delayMechanism === 'p2p') {
          requested.delayNs = requestedNs(tlv.linkDelayInterval);
          port.link.setInterval(requested.delayNs);
        }
        syncs.request(tlv.timeSyncInterval);
        announces.request(tlv.announceInterval);
        requested.syncNs = syncs.intervalNs;
        requested.announceNs = announces.intervalNs;
      } else if (tlv.type === 'GptpCapable') {
        if (capable.intervalNs === undefined) capable.request(CAPABLE_LOG);
      } else if (tlv.type === 'GptpCapableIntervalRequest') {
        const log = tlv.logGptpCapableMessageInterval;
        capable.request(log === REQUESTED_INTERVAL.initial ? CAPABLE_LOG : log);
      } else continue;
      used = true;
    }
    return used;
  }
}
