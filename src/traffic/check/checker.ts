// The core of `decode --check`: applies every conformance rule to the messages of a capture.
import { violationsOf } from '../../wire/check/check.ts';
import { type Violation, violation } from '../../wire/check/departure.ts';
import {
  BASE_PROFILES,
  COMMON_LINK_DELAY_SDO_ID,
  isOfCommonService,
  NO_INTERVAL,
  PROFILES,
} from '../../wire/profiles.ts';
import type { CheckProfileName, Message, ProfileName } from '../../wire/types.ts';
import { Records } from '../records.ts';
import type { Captured, SeenMessage } from '../seen.ts';
import { Traffic } from '../traffic.ts';
import { checkAnswers, ExchangeChecks } from './exchanges.ts';
import { PathChecks } from './paths.ts';
import { checkRoute, goesToOneHost } from './route.ts';
import { StreamChecks } from './streams.ts';
import { SyncChecks } from './syncs.ts';
import type { CaptureFinding } from './tally.ts';

const profileNamedBy = ({ majorSdoId }: Message): ProfileName =>
  majorSdoId === PROFILES.gptp.majorSdoId || majorSdoId === COMMON_LINK_DELAY_SDO_ID ? 'gptp' : 'default';

/** Judges the messages of a capture, each alone and against those around it. */
export class CaptureChecker {
  /** The profiles that messages were held to. */
  readonly profiles = new Set<CheckProfileName>();
  private readonly ports = new Records<{ profile?: CheckProfileName }>(() => ({}));
  private readonly domains = new Records<{ profile?: ProfileName }>(() => ({}));
  private readonly syncs = new SyncChecks();
  private readonly exchanges = new ExchangeChecks();
  private readonly streams = new StreamChecks();
  private readonly paths = new PathChecks();
  private sawGptpAnnounce = false;
  private found: Violation[] = [];
  private readonly traffic = new Traffic({
    message: (seen) => this.check(seen),
    whole: (exchange) => exchange.kind === 'pdelay' && this.found.push(...checkAnswers(exchange)),
    closed: (exchange) => {
      this.exchanges.count(exchange);
      this.syncs.addExchange(exchange);
    },
  });

  /** With no profile given, each port is held to the one that its first message names. */
  constructor(private readonly given?: CheckProfileName) {}

  /** What this message shows, alone or with earlier ones. */
  add(captured: Captured): Violation[] {
    this.found = [];
    this.traffic.add(captured);
    return this.found;
  }

  /** What only the whole capture shows. */
  end(): CaptureFinding[] {
    this.traffic.end();
    return [this.exchanges, this.syncs, this.streams, this.paths]
      .flatMap((checks) => checks.findings())
      .sort((a, b) => a.frame - b.frame);
  }

  private check(seen: SeenMessage): void {
    const { message, route } = seen;
    const profile = this.given ?? this.profileOf(seen);
    this.profiles.add(profile);
    this.streams.add(seen);
    this.syncs.add(seen);
    // 802.1AS knows no UDP, so one who sends its messages to an IP address sets the flag as 1588 asks.
    const unicastIsDue = BASE_PROFILES[profile] === 'gptp' && route.transport !== 'ethernet' && goesToOneHost(route);
    const alone = violationsOf(message, profile).filter(({ rule }) => !(unicastIsDue && rule === 'unicast'));
    this.found = this.found.concat(
      checkRoute(route, message.messageType, profile),
      message.messageType === 'Announce' ? this.paths.add({ ...seen, message }, alone) : alone,
      this.exchanges.add(seen),
    );
  }

  private profileOf({ message, route, keys }: SeenMessage): CheckProfileName {
    const { messageType, domainNumber } = message;
    const named = profileNamedBy(message);
    if (isOfCommonService(message) || messageType === 'Management') return named;
    const network = `${domainNumber} ${route.transport} ${route.vlans}`;
    const port = this.ports.of(`${keys.port} ${network}`);
    if (!port.profile) {
      port.profile = named;
      const domain = this.domains.of(network);
      domain.profile ??= named;
      if (domain.profile !== named) {
        const expected = `${domain.profile}, as others in this domain use`;
        this.found.push(violation('mixed-profiles', 'majorSdoId', expected, named));
      }
    }
    if (port.profile === 'default') return 'default';
    // The automotive profile has no mark of its own. It shows as gPTP with no Announce and no stated Pdelay interval.
    this.sawGptpAnnounce ||= messageType === 'Announce';
    if (messageType === 'Pdelay_Req' && message.logMessageInterval === NO_INTERVAL) port.profile = 'automotive';
    return this.sawGptpAnnounce ? 'gptp' : port.profile;
  }
}
