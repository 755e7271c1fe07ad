import { checkMessage } from '../wire/check.ts';
import { PROFILES } from '../wire/profiles.ts';
import type { Message, ProfileName } from '../wire/types.ts';
import { checkRoute } from './check-route.ts';
import { dissect, type PtpFrame, type UdpPorts } from './dissect.ts';
import { frameFields, jsonLine } from './format-json.ts';
import { allFieldsText, lineStart, messageText } from './format-text.ts';
import type { Frame } from './frame.ts';
import { isKnownLinkType, type Route } from './framing.ts';

export interface ListingOptions {
  readonly json?: boolean;
  readonly verbose?: boolean;
  readonly check?: boolean;
  /** When absent, the first message's majorSdoId chooses it. */
  readonly profile?: ProfileName;
  readonly udpPorts: UdpPorts;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Turns frames into the text of `ptpemu decode`, and counts them. */
export class Listing {
  readonly counts = { frames: 0, messages: 0, malformed: 0, departures: 0 };
  private stdout = '';
  private stderr = '';
  private profile: ProfileName | undefined;
  private unknownLinkType: number | undefined;

  constructor(private readonly options: ListingOptions) {
    this.profile = options.profile;
  }

  add(frame: Frame): void {
    this.counts.frames++;
    const found = dissect(frame, this.options.udpPorts);
    if (!found) {
      if (!isKnownLinkType(frame.linkType)) this.unknownLinkType = frame.linkType;
    } else if ('message' in found) {
      this.addMessage(found, found.message);
    } else {
      this.addMalformed(found, found.error);
    }
  }

  /** The text since the last call. */
  take(): { stdout: string; stderr: string } {
    const { stdout, stderr } = this;
    this.stdout = this.stderr = '';
    return { stdout, stderr };
  }

  summary(): string {
    const { frames, messages, malformed, departures } = this.counts;
    const skipped = frames - messages - malformed;
    let text = `${counted(frames, 'frame')}: ${counted(messages, 'PTP message')}, ${malformed} malformed or PTPv1, ${skipped} skipped as other traffic\n`;
    if (this.unknownLinkType !== undefined) text += `Frames of link type ${this.unknownLinkType} cannot be read\n`;
    else if (skipped > 0 && skipped === frames && this.options.udpPorts !== 'any') {
      text += 'If PTP runs on other UDP ports here, try --udp-ports any\n';
    }
    if (!this.options.check || !this.profile) return text;
    const chosenBy = this.options.profile ? '' : ", which the first message's majorSdoId chose (see --profile)";
    return `${text}${counted(departures, 'departure')} from the ${this.profile} profile${chosenBy}\n`;
  }

  private addMalformed({ time }: PtpFrame, reason: string): void {
    const { json, check } = this.options;
    this.counts.malformed++;
    const start = json || check ? `frame ${this.counts.frames}: ` : lineStart(this.counts.frames, time);
    // Each line of JSON is a message, so that readers need not test for anything else.
    this[json ? 'stderr' : 'stdout'] += `${start}not decoded: ${reason}\n`;
  }

  private addMessage({ time, route }: PtpFrame, message: Message): void {
    const { json, verbose, check } = this.options;
    const frame = this.counts.frames;
    this.counts.messages++;
    const departures = check ? this.departuresOf(message, route) : undefined;
    if (json) {
      this.stdout += jsonLine(frameFields(frame, time, route, message), message, departures);
      return;
    }
    if (verbose || !check) this.stdout += `${lineStart(frame, time)}${messageText(message)}\n`;
    if (verbose) this.stdout += allFieldsText(frameFields(frame, time, route, message), message);
    for (const { field, expected, found } of departures ?? []) {
      this.stdout += `frame ${frame}: ${message.messageType} ${field}: expected ${expected}, found ${found}\n`;
    }
  }

  private departuresOf(message: Message, route: Route) {
    this.profile ??= message.majorSdoId === PROFILES.default.majorSdoId ? 'default' : 'gptp';
    const departures = [
      ...checkRoute(route, message.messageType, this.profile),
      ...checkMessage(message, this.profile),
    ];
    this.counts.departures += departures.length;
    return departures;
  }
}
