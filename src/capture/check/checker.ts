import { findingsOf } from '../../wire/check.ts';
import { type Finding, finding } from '../../wire/departure.ts';
import {
  BASE_PROFILES,
  COMMON_LINK_DELAY_SDO_ID,
  isOfCommonService,
  NO_INTERVAL,
  PROFILES,
} from '../../wire/profiles.ts';
import type { CheckProfileName, Message, ProfileName } from '../../wire/types.ts';
import { type Captured, portText } from '../pairing.ts';
import { ExchangeChecks } from './exchanges.ts';
import { PathChecks } from './paths.ts';
import { checkRoute, goesToOneHost } from './route.ts';
import { StreamChecks } from './streams.ts';
import { SyncChecks } from './syncs.ts';
import { type CaptureFinding, Records } from './tally.ts';

const profileNamedBy = ({ majorSdoId }: Message): ProfileName =>
  majorSdoId === PROFILES.gptp.majorSdoId || majorSdoId === COMMON_LINK_DELAY_SDO_ID ? 'gptp' : 'default';

/** Judges the messages of a capture, each alone and against those around it. */
export class CaptureChecker {
  /** The profiles that messages were held to. */
  readonly profiles = new Set<CheckProfileName>();
  private readonly ports = new Records<{ profile?: CheckProfileName }>(() => ({}));
  private readonly domains = new Records<{ profile?: ProfileName }>(() => ({}));
  private readonly syncs = new SyncChecks();
  private readonly exchanges = new ExchangeChecks((exchange) => this.syncs.addExchange(exchange));
  private readonly streams = new StreamChecks();
  private readonly paths = new PathChecks();
  private sawGptpAnnounce = false;

  /** With no profile given, each port is held to the one that its first message names. */
  constructor(private readonly given?: CheckProfileName) {}

  /** What this message shows, alone or with earlier ones. */
  add(captured: Captured): Finding[] {
    const { message, route } = captured;
    const found: Finding[] = [];
    const profile = this.given ?? this.profileOf(captured, found);
    this.profiles.add(profile);
    this.streams.add(captured);
    this.syncs.add(captured);
    // 802.1AS knows no UDP, so one who sends its messages to an IP address sets the flag as 1588 asks.
    const unicastIsDue = BASE_PROFILES[profile] === 'gptp' && route.transport !== 'ethernet' && goesToOneHost(route);
    const alone = findingsOf(message, profile).filter(({ rule }) => !(unicastIsDue && rule === 'unicast'));
    return found.concat(
      checkRoute(route, message.messageType, profile),
      message.messageType === 'Announce' ? this.paths.add({ ...captured, message }, alone) : alone,
      this.exchanges.add(captured),
    );
  }

  /** What only the whole capture shows. */
  end(): CaptureFinding[] {
    return [this.exchanges, this.syncs, this.streams, this.paths]
      .flatMap((checks) => checks.findings())
      .sort((a, b) => a.frame - b.frame);
  }

  private profileOf({ message, route }: Captured, found: Finding[]): CheckProfileName {
    const { messageType, domainNumber } = message;
    const named = profileNamedBy(message);
    if (isOfCommonService(message) || messageType === 'Management') return named;
    const place = `${domainNumber} ${route.transport} ${route.vlans}`;
    const port = this.ports.of(`${portText(message.sourcePortIdentity)} ${place}`);
    if (!port.profile) {
      port.profile = named;
      const domain = this.domains.of(place);
      domain.profile ??= named;
      if (domain.profile !== named) {
        found.push(finding('mixed-profiles', 'majorSdoId', `${domain.profile}, as others in this domain use`, named));
      }
    }
    if (port.profile === 'default') return 'default';
    // The automotive profile has no mark of its own. It shows as gPTP with no Announce and no stated Pdelay interval.
    this.sawGptpAnnounce ||= messageType === 'Announce';
    if (messageType === 'Pdelay_Req' && message.logMessageInterval === NO_INTERVAL) port.profile = 'automotive';
    return this.sawGptpAnnounce ? 'gptp' : port.profile;
  }
}
