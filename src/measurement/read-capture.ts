import { dissect, PTP_UDP_PORTS } from '../capture/dissect.ts';
import { CaptureError, CutShortError } from '../capture/frame.ts';
import { readFrames } from '../capture/read-frames.ts';
import type { TextSource } from '../capture/table/text-source.ts';
import { counted } from '../counted.ts';
import { InputError } from '../errors.ts';
import { refuse } from '../refusal.ts';
import { formatS } from '../results/text.ts';
import { Flows } from './flows/flows.ts';
import type { AnalyzeOptions } from './options.ts';
import type { Measurement } from './types.ts';

/** The flows of a pcap or pcapng file. What precedes any damage is kept. */
export async function measureCapture(
  source: TextSource,
  { udpPorts = PTP_UDP_PORTS, fromS = -Infinity, toS = Infinity }: AnalyzeOptions,
): Promise<Measurement> {
  const { path } = source;
  const flows = new Flows(Math.round(fromS * 1e9), toS * 1e9);
  const notes: string[] = [];
  let [frame, messages, malformed, tickNs] = [0, 0, 0, 0];
  let damage: string | undefined;
  async function* chunks() {
    yield* source.pieces();
  }
  try {
    for await (const frames of readFrames(chunks())) {
      for (const each of frames) {
        frame++;
        const found = dissect(each, udpPorts);
        if (each.time) flows.reach(each.time);
        if (!found) continue;
        if ('message' in found && found.time) {
          messages++;
          tickNs = Math.max(tickNs, each.tickNs ?? 0);
          flows.add({ ...found, time: found.time, frame });
        } else malformed++;
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof CaptureError) || messages === 0) refuse(path, error.message);
    notes.push(`Only part was read, as ${error.message}.`);
    if (!(error instanceof CutShortError) && toS > flows.lastNs / 1e9)
      damage = `the file is damaged, and nothing after ${formatS(flows.lastNs / 1e9)} could be read`;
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
  const series = tickNs > 1 ? found.series.map((each) => ({ ...each, resolutionNs: tickNs })) : found.series;
  return { path, description, ...found, series, notes: [...notes, ...found.notes], unsound: damage ?? found.unsound };
}
