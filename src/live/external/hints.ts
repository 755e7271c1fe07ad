import { isPdelay } from '../../wire/message-types.ts';
import { PROFILES } from '../../wire/profiles.ts';
import type { Message } from '../../wire/types.ts';
import type { ExternalPortConfig } from './attachments.ts';

const SILENCE_NS = 15e9;

/** PTP ignores a peer with other settings without a word. This says, once for each cause, why nothing happens. */
export class Hints {
  private readonly given = new Set<string>();
  private firstSentNs: number | undefined;
  private heard = false;

  constructor(
    private readonly config: ExternalPortConfig,
    private readonly domainNumber: number,
    private readonly warn: (text: string) => void,
  ) {}

  received({ messageType, majorSdoId, domainNumber }: Message): void {
    this.heard = true;
    const { profile, delayMechanism } = this.config;
    const peerDelay = isPdelay(messageType);
    const expectedSdoId = PROFILES[profile].majorSdoId;
    const expectedDomain = peerDelay && profile === 'gptp' ? 0 : this.domainNumber;
    const mechanism = peerDelay ? 'p2p' : messageType === 'Delay_Req' ? 'e2e' : delayMechanism;
    const differs = (key: string, theirs: string, ours: string) =>
      this.give(key, `ignoring ${messageType} with ${theirs}, as this port has ${ours}. Set both ends alike`);
    if (majorSdoId !== expectedSdoId) {
      differs('profile', `majorSdoId ${majorSdoId}`, `profile ${profile}, with majorSdoId ${expectedSdoId}`);
    } else if (domainNumber !== expectedDomain) {
      differs('domain', `domainNumber ${domainNumber}`, `${expectedDomain} for it`);
    } else if (mechanism !== delayMechanism) {
      differs('mechanism', `the ${mechanism} mechanism`, `delayMechanism ${delayMechanism}`);
    }
  }

  /** Only Pdelay_Req goes out whether or not there is a peer, and expects an answer. */
  sent({ messageType }: Message, sentNs: number): void {
    if (this.heard || messageType !== 'Pdelay_Req') return;
    this.firstSentNs ??= sentNs;
    if (sentNs - this.firstSentNs < SILENCE_NS) return;
    this.give('silence', 'nothing heard yet. Expected a PTP stack that uses UDP over IPv4, not Ethernet frames');
  }

  private give(key: string, text: string): void {
    if (this.given.has(key)) return;
    this.given.add(key);
    this.warn(`${this.config.interface}: ${text}`);
  }
}
