// A node that only passes messages on, along its domain's tree. An unaware switch leaves them as they are. An
// end-to-end transparent clock adds its residence time to the correctionField of each Sync and Delay_Req as it leaves.
import { FLAGS } from '../wire/flags.ts';
import type { FollowUp, Message, Sync } from '../wire/types.ts';
import { type InstanceSettings, type SystemConfig, switchForwards } from './config.ts';
import { SyncMatcher } from './instance/sync/matcher.ts';
import { departureOf } from './instance/sync/transit.ts';
import { elapsedNs, type Instant } from './instant.ts';
import { receiptTimeoutNs } from './interval.ts';
import { onWire } from './messages.ts';
import type { Methods } from './methods/methods.ts';
import { RateTracker } from './methods/rate/tracker.ts';
import type { Platform } from './platform.ts';
import type { LinkView, PtpSystem, Refusal } from './views.ts';

const OPEN_LINK: LinkView = { asCapable: true, enabled: true, lostResponses: 0, refusedDelayNs: undefined };

interface Passing {
  readonly sync: Sync;
  readonly ingress: Instant;
}

/** The rate ratio to a domain's grandmaster, from the Syncs that pass. A repeat or a straggler would spoil it. */
class PassingSyncs {
  private readonly matcher = new SyncMatcher<Passing>();

  constructor(
    readonly rate: RateTracker,
    private readonly intervalNs: number,
    private readonly timeoutNs: number,
  ) {}

  note(message: Message, ingress: Instant): void {
    const { matcher, timeoutNs } = this;
    if (message.messageType === 'Follow_Up') {
      const passing = matcher.addFollowUp(message, ingress, timeoutNs);
      if (passing) this.measure(passing, message);
    } else if (message.messageType === 'Sync' && matcher.isFresh(message, ingress, timeoutNs)) {
      const passing = { sync: message, ingress };
      if (!(message.flags & FLAGS.twoStep)) this.measure(passing, undefined);
      else {
        const early = matcher.addSync(passing, this.intervalNs);
        if (early) this.note(early, ingress);
      }
    }
  }

  private measure(passing: Passing, followUp: FollowUp | undefined): void {
    this.matcher.use(passing, this.intervalNs);
    this.rate.observe(departureOf(passing.sync, followUp), passing.ingress, this.intervalNs);
  }
}

export class Switch implements PtpSystem {
  readonly links: readonly LinkView[];
  readonly instances = [];
  readonly application = undefined;
  private readonly syncs: readonly PassingSyncs[];

  constructor(
    private readonly config: SystemConfig,
    private readonly platform: Platform,
    methods: Methods,
  ) {
    const { settings, links, instances } = config;
    const spreadNs = Math.max(...links.map(({ timestampSpreadNs }) => timestampSpreadNs));
    const syntonized = settings.relay === 'transparent' && settings.rateRatio.method !== 'none';
    this.links = links.map(() => OPEN_LINK);
    this.syncs = (syntonized ? instances : []).map(({ syncIntervalNs }) => {
      const estimator = methods.rateEstimator('successive-syncs', settings, syncIntervalNs);
      const timeoutNs = receiptTimeoutNs(settings.syncReceiptTimeout, syncIntervalNs);
      return new PassingSyncs(new RateTracker(estimator, settings, spreadNs), syncIntervalNs, timeoutNs);
    });
  }

  start(): void {}
  clockStepped(): void {}
  setHoldoverClass(): void {}

  receive(port: number, message: Message, ingress: Instant): Refusal | undefined {
    const { settings, instances } = this.config;
    const found = instances.findIndex(({ domainNumber }) => domainNumber === message.domainNumber);
    if (found < 0 && settings.relay === 'transparent') return 'other-domain';
    const { roles } = instances[Math.max(found, 0)] as InstanceSettings;
    if (roles[port] === 'passive') return 'unexpected';
    const type = message.messageType;
    const corrects = settings.relay === 'transparent' && (type === 'Sync' || type === 'Delay_Req');
    const syncs = this.syncs[found];
    syncs?.note(message, ingress);
    const rateRatio = 1 + (syncs?.rate.estimator.offset ?? 0);
    for (const index of roles.keys()) {
      if (!switchForwards(roles, port, index)) continue;
      if (!corrects) this.platform.send(index, message, undefined);
      else {
        this.platform.sendOneStep(index, message, (egress) => ({
          ...message,
          correctionNs: onWire(message.correctionNs + elapsedNs(ingress, egress) * rateRatio),
        }));
      }
    }
    return undefined;
  }
}
