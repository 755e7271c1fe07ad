import { checkMessage } from '../wire/check.ts';
import { encodedMessageLength } from '../wire/codec.ts';
import { PROFILES } from '../wire/profiles.ts';
import type { Message, ProfileName } from '../wire/types.ts';
import { checkRoute } from './check-route.ts';
import { type DecodedFrame, dissect, type MalformedFrame, type UdpPorts } from './dissect.ts';
import { allFieldsText, lineStart, messageText, timeText } from './format-text.ts';
import type { Frame } from './frame.ts';
import { isKnownLinkType, type Route } from './framing.ts';
import { TextBuffer } from './text-buffer.ts';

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
  readonly stdout = new TextBuffer();
  readonly stderr = new TextBuffer();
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
      this.addMessage(found);
    } else {
      this.addMalformed(found);
    }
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

  private addMalformed({ time, reason }: MalformedFrame): void {
    const { json, check } = this.options;
    this.counts.malformed++;
    const start = json || check ? `frame ${this.counts.frames}: ` : lineStart(this.counts.frames, time);
    // Each line of JSON is a message, so that readers need not test for anything else.
    (json ? this.stderr : this.stdout).text(`${start}not decoded: ${reason}\n`);
  }

  private addMessage(decoded: DecodedFrame): void {
    const { time, route, message } = decoded;
    const { json, verbose, check } = this.options;
    const frame = this.counts.frames;
    this.counts.messages++;
    const departures = check ? this.departuresOf(message, route) : undefined;
    if (json) {
      const start = { frame, time: time && timeText(time), messageLength: encodedMessageLength(message) };
      this.stdout.object(start, route, message, { departures });
      this.stdout.text('\n');
      return;
    }
    if (verbose || !check) this.stdout.text(`${lineStart(frame, time)}${messageText(message)}\n`);
    if (verbose) this.stdout.text(allFieldsText(decoded));
    for (const { field, expected, found } of departures ?? []) {
      this.stdout.text(`frame ${frame}: ${message.messageType} ${field}: expected ${expected}, found ${found}\n`);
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
