// A node that keeps time: a link for each port, an instance for each domain, and the application's clock.
import { isOfCommonService } from '../wire/profiles.ts';
import type { Message, MessageType } from '../wire/types.ts';
import { Application } from './application.ts';
import { isSwitch, type SystemConfig } from './config.ts';
import type { DisciplinedClock } from './disciplined-clock.ts';
import { PtpInstance } from './instance/instance.ts';
import type { Port } from './instance/port.ts';
import type { Instant } from './instant.ts';
import { Link } from './link/link.ts';
import type { KnownRate, TurnaroundRates } from './link/peer-delay.ts';
import type { Methods } from './methods/methods.ts';
import type { Platform, SyncToken } from './platform.ts';
import { Switch } from './switch.ts';
import type { PtpSystem, Refusal } from './views.ts';

/** What a message can lead to when a node that keeps time receives it. A live host needs this as it does `TimerEffects`. */
export interface MessageEffects {
  /** An `answer` leaves at once, by the same port. The others are Syncs, where `InstanceView.relays` says so. */
  readonly sends: 'nothing' | 'answer' | 'sync-after-residence' | 'sync-at-once';
  /** A change of roles may lead to any message on any port. */
  readonly changesRoles: boolean;
}

export const MESSAGE_EFFECTS: Readonly<Record<MessageType, MessageEffects>> = {
  Sync: { sends: 'sync-after-residence', changesRoles: false },
  Follow_Up: { sends: 'sync-at-once', changesRoles: false },
  Announce: { sends: 'nothing', changesRoles: true },
  Delay_Req: { sends: 'answer', changesRoles: false },
  Delay_Resp: { sends: 'nothing', changesRoles: false },
  Pdelay_Req: { sends: 'answer', changesRoles: false },
  Pdelay_Resp: { sends: 'nothing', changesRoles: false },
  Pdelay_Resp_Follow_Up: { sends: 'nothing', changesRoles: false },
  Signaling: { sends: 'answer', changesRoles: false },
  Management: { sends: 'answer', changesRoles: false },
};

class TimeAwareSystem implements PtpSystem, TurnaroundRates {
  readonly links: readonly Link[];
  readonly instances: readonly PtpInstance[];
  readonly application: Application;

  constructor(
    private readonly config: SystemConfig,
    platform: Platform,
    methods: Methods,
  ) {
    const application = new Application(config, platform, methods);
    this.application = application;
    this.links = config.links.map((_, index) => new Link(index, config, platform, this, methods));
    this.instances = config.instances.map((instance, index) => {
      const domain = { index, settings: config.settings, platform, methods, ...instance };
      return new PtpInstance(domain, config, this.links, application.clocks[index] as DisciplinedClock, application);
    });
  }

  start(): void {
    this.application.start(this.instances);
    for (const instance of this.instances) instance.start();
    for (const link of this.links) link.start();
  }

  receive(port: number, message: Message, at: Instant, token: SyncToken): Refusal | undefined {
    if (message.sourcePortIdentity.clockIdentity === this.config.identity) return 'own-message';
    const link = this.links[port] as Link;
    const type = message.messageType;
    if (type === 'Pdelay_Req' || type === 'Pdelay_Resp' || type === 'Pdelay_Resp_Follow_Up') {
      return link.receive(message, at);
    }
    const { profile } = link.config;
    const common = profile === 'gptp' && isOfCommonService(message);
    if (!common && message.majorSdoId !== link.majorSdoId) return 'other-domain';
    // The common mean link delay service uses domain 0, whichever domain the port serves.
    const domainNumber = common && message.domainNumber === 0 ? link.servedDomainNumber : message.domainNumber;
    for (const instance of this.instances) {
      if (instance.domain.domainNumber !== domainNumber) continue;
      return instance.receive(port, message, at, token) ? undefined : 'unexpected';
    }
    return 'other-domain';
  }

  clockStepped(stepNs: number): void {
    for (const { origin } of this.instances) origin.clockStepped(stepNs);
  }

  setHoldoverClass(clockClass = this.config.settings.clockClass): void {
    if (this.config.sendsAnnounce) for (const { announcer } of this.instances) announcer.setClockClass(clockClass);
  }

  /** The neighbour's oscillator is the same in every domain, so any that gets Syncs from it can tell its rate. */
  neighborRate(port: number, now: Instant): KnownRate {
    for (const { ports } of this.instances) {
      const candidate = ports[port] as Port;
      if (candidate.role === 'receiver') return candidate.neighborRate(now);
    }
    return (this.links[port] as Link).peerDelay.rate.estimator;
  }

  grandmasterRate(): KnownRate {
    return (this.instances[this.application.selected] as PtpInstance).grandmasterRate;
  }
}

export const createSystem = (config: SystemConfig, platform: Platform, methods: Methods): PtpSystem =>
  isSwitch(config.settings) ? new Switch(config, platform, methods) : new TimeAwareSystem(config, platform, methods);
