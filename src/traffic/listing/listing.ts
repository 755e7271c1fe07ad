// Produces the output of `ptpemu decode`: an entry for each message, any findings, and a summary.
import { type DecodedFrame, dissect, type MalformedFrame, type UdpPorts } from '../../formats/frames/dissect.ts';
import type { Frame } from '../../formats/frames/frame.ts';
import { isKnownLinkType } from '../../formats/frames/framing.ts';
import { counted } from '../../support/text.ts';
import type { Violation } from '../../wire/check/departure.ts';
import type { RuleName } from '../../wire/check/rules.ts';
import { encodedMessageLength } from '../../wire/codec/codec.ts';
import type { CheckProfileName, MessageType } from '../../wire/types.ts';
import { CaptureChecker } from '../check/checker.ts';
import { FindingCounts } from '../check/counts.ts';
import { allFieldsText, lineStart, messageText, timeText, withNamedTlvs } from './format-text.ts';
import { TextBuffer } from './text-buffer.ts';

export interface ListingOptions {
  readonly json?: boolean;
  readonly verbose?: boolean;
  readonly check?: boolean;
  readonly strict?: boolean;
  readonly ignore?: readonly RuleName[];
  /** When absent, each port's first majorSdoId chooses it. */
  readonly profile?: CheckProfileName;
  readonly udpPorts: UdpPorts;
}

function findingLine(frame: number, messageType: MessageType, { severity, field, expected, found, rule }: Violation) {
  return `frame ${frame}: ${severity}: ${messageType} ${field}: expected ${expected}, found ${found} [${rule}]\n`;
}

/** Turns frames into the text of `ptpemu decode`, and counts them. */
export class Listing {
  readonly counts = { frames: 0, messages: 0, malformed: 0 };
  readonly stdout = new TextBuffer();
  readonly stderr = new TextBuffer();
  readonly verdict: FindingCounts;
  private readonly checker: CaptureChecker | undefined;
  /** For what is not about one message. Each line of JSON is a message, so that readers need not test for another kind. */
  private readonly remarks: TextBuffer;
  private unknownLinkType: number | undefined;

  constructor(private readonly options: ListingOptions) {
    this.verdict = new FindingCounts(options.ignore, options.strict);
    this.checker = options.check ? new CaptureChecker(options.profile) : undefined;
    this.remarks = options.json ? this.stderr : this.stdout;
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

  /** Adds the findings about the capture as a whole, and the summary. */
  end(): void {
    for (const found of this.checker?.end() ?? []) {
      if (this.verdict.admit(found)) this.remarks.text(findingLine(found.frame, found.messageType, found));
    }
    this.stderr.text(this.summary());
  }

  private summary(): string {
    const { frames, messages, malformed } = this.counts;
    const skipped = frames - messages - malformed;
    let text = `${counted(frames, 'frame')}: ${counted(messages, 'PTP message')}, ${malformed} malformed or PTPv1, ${skipped} skipped as other traffic\n`;
    if (this.unknownLinkType !== undefined) text += `Frames of link type ${this.unknownLinkType} cannot be read\n`;
    else if (skipped > 0 && skipped === frames && this.options.udpPorts !== 'any') {
      text += 'If PTP runs on other UDP ports here, try --udp-ports any\n';
    }
    if (!this.checker || skipped === frames) return text;
    const profiles = [...this.checker.profiles].join(' and ');
    const chosenBy = this.options.profile ? '' : ", by each port's messages (see --profile)";
    return `${text}${profiles && `Checked as ${profiles}${chosenBy}\n`}${this.verdict.text()}\n`;
  }

  private addMalformed({ time, reason }: MalformedFrame): void {
    const frame = this.counts.frames;
    this.counts.malformed++;
    if (!this.checker) {
      this.remarks.text(`${this.options.json ? `frame ${frame}: ` : lineStart(frame, time)}not decoded: ${reason}\n`);
    } else if (this.verdict.admit({ rule: 'malformed' })) {
      this.remarks.text(`frame ${frame}: error: not decoded: ${reason} [malformed]\n`);
    }
  }

  private addMessage(decoded: DecodedFrame): void {
    const { time, route, message } = decoded;
    const { json, verbose, check } = this.options;
    const frame = this.counts.frames;
    this.counts.messages++;
    const departures = this.checker?.add({ frame, ...decoded }).filter((found) => this.verdict.admit(found));
    if (json) {
      const start = { frame, time: time && timeText(time), messageLength: encodedMessageLength(message) };
      this.stdout.object(start, route, withNamedTlvs(message), { departures });
      this.stdout.text('\n');
      return;
    }
    if (verbose || !check) this.stdout.text(`${lineStart(frame, time)}${messageText(message)}\n`);
    if (verbose) this.stdout.text(allFieldsText(decoded));
    for (const found of departures ?? []) this.stdout.text(findingLine(frame, message.messageType, found));
  }
}
