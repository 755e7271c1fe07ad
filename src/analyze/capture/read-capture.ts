// Reads a pcap or pcapng file into the series of offsets and delays that `analyze` judges.
import { dissect, PTP_UDP_PORTS } from '../../formats/frames/dissect.ts';
import { CutShortError, type Frame } from '../../formats/frames/frame.ts';
import { findPayload } from '../../formats/frames/framing.ts';
import { readFrames } from '../../formats/pcap/read-frames.ts';
import type { TextSource } from '../../formats/text/text-source.ts';
import { DamagedError, InputError } from '../../support/errors.ts';
import { refuse } from '../../support/refusal.ts';
import { counted, formatS } from '../../support/text.ts';
import type { Segment } from '../../verdict/ledger.ts';
import type { AnalyzeOptions } from '../options.ts';
import type { Measurement } from '../types.ts';
import { Flows } from './flows.ts';

const MAX_HOLES = 10;
/** More than a jumbo frame. */
const MAX_PTP_FRAME_BYTES = 16_384;
const BEFORE = 'Set --to to judge what comes before that';
/** The types of message that carry no offset. Damage to one of these, such as an Announce cut short, hides none. */
const OTHER_TYPES = [0x1, 0x2, 0x3, 0x9, 0xa, 0xb, 0xc, 0xd];

function mayHoldOffset({ linkType, bytes }: Frame): boolean {
  const [type = 0, version = 0] = findPayload(linkType, bytes)?.bytes ?? [];
  return (version & 0xf) !== 2 || !OTHER_TYPES.includes(type & 0xf);
}

/** The flows of a pcap or pcapng file. What precedes any damage is kept. */
export async function measureCapture(
  source: TextSource,
  { udpPorts = PTP_UDP_PORTS, fromS = -Infinity, toS = Infinity }: AnalyzeOptions,
): Promise<Measurement> {
  const { path } = source;
  const flows = new Flows(Math.round(fromS * 1e9), toS * 1e9);
  const notes: string[] = [];
  let [frame, messages, malformed, tickNs] = [0, 0, 0, 0];
  const holes: Segment<string>[] = [];
  let firstTime: Frame['time'];
  async function* chunks() {
    yield* source.pieces();
  }
  try {
    for await (const frames of readFrames(chunks())) {
      for (const each of frames) {
        frame++;
        firstTime ??= each.time;
        const found = dissect(each, udpPorts);
        if (each.time) flows.reach(each.time);
        // A damaged length makes one record of many, and the next may be anywhere.
        const isOverlong = each.bytes.length > Math.min(each.originalLength, found ? MAX_PTP_FRAME_BYTES : Infinity);
        if (isOverlong && holes.length < MAX_HOLES && toS >= flows.lastNs / 1e9) {
          const why = `frame ${frame} at ${formatS(flows.lastNs / 1e9)} is too long, so its ${each.bytes.length} bytes may hide others`;
          holes.push({ kind: 'unknown', why, remedy: BEFORE });
        }
        if (!found) continue;
        if ('message' in found && found.time) {
          messages++;
          tickNs = Math.max(tickNs, each.tickNs ?? 0);
          flows.traffic.add({ ...found, frame });
          continue;
        }
        malformed++;
        // A frame before the first message counts as at the start.
        const timeS = Math.max(0, each.time ? flows.traffic.timeNsOf(each.time) || 0 : flows.lastNs) / 1e9;
        if (timeS < fromS || timeS > toS || holes.length === MAX_HOLES || !mayHoldOffset(each)) continue;
        const why = `frame ${frame} may be a Sync or a Follow_Up, and cannot be read (${'reason' in found ? found.reason : 'it has no time'})`;
        holes.push({
          kind: 'unknown',
          why,
          remedy: 'Filter out such frames if they do not matter, or set --from and --to',
        });
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof DamagedError) || messages === 0) refuse(path, error.message);
    notes.push(`Only part was read, as ${error.message}.`);
    const why = `the file is damaged, and nothing after ${formatS(flows.lastNs / 1e9)} could be read`;
    if (!(error instanceof CutShortError) && toS > flows.lastNs / 1e9)
      holes.push({ kind: 'unknown', why, remedy: BEFORE });
  }
  if (messages === 0)
    refuse(
      path,
      `found no PTP message in its ${counted(frame, 'frame')}. For other ports than 319 and 320, set --udp-ports`,
    );
  if (frame > messages)
    notes.push(
      `Skipped ${counted(frame - messages - malformed, 'frame')} of other traffic, and ${malformed} malformed.`,
    );
  if (tickNs > 1)
    notes.push(
      `Its times have a resolution of ${Math.round(tickNs)} ns, so an offset or a delay may be wrong by that much, even in the mean.`,
    );
  const found = flows.finish();
  if (found.series.length === 0)
    notes.push('It holds no whole Sync or delay exchange. ptpemu decode lists what it does hold.');
  const description = `a capture, ${counted(messages, 'PTP message')} over ${formatS(flows.lastNs / 1e9)}`;
  const leadS = -flows.traffic.timeNsOf(firstTime) / 1e9;
  const origin = leadS > 0 && `the first PTP message, which follows ${formatS(leadS)} of capture with none`;
  if (origin) notes.push(`Times count from ${origin}.`);
  const more = { ...(tickNs > 1 && { resolutionNs: tickNs }), ...(origin && { origin }) };
  const series = found.series.map((each) => ({ ...each, ...more }));
  return {
    path,
    description,
    ...found,
    series,
    notes: [...notes, ...found.notes],
    ledger: [...holes, ...(found.ledger ?? [])],
  };
}
