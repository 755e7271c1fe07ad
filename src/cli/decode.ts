import { createReadStream, existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { type Command, Option } from 'commander';
import { PTP_UDP_PORTS, type UdpPorts } from '../capture/dissect.ts';
import { CaptureError } from '../capture/frame.ts';
import { Listing, type ListingOptions } from '../capture/listing.ts';
import { readFrames } from '../capture/read-frames.ts';
import { codeOf, InputError, messageOf } from '../errors.ts';
import { PROFILES } from '../wire/profiles.ts';

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission to read it is denied',
};

export function define(command: Command): void {
  command
    .argument('[file...]', 'pcap, pcapng or hex, gzipped or not; or the hex itself; or - for standard input')
    .option('-v, --verbose', 'print every field')
    .option('--json', 'print a JSON object for each message, one to a line')
    .option('--check', 'report each departure from the profile, and exit with 1 if there is one')
    .addOption(
      new Option('--profile <name>', "the profile to check against (default: by the first message's majorSdoId)")
        .choices(Object.keys(PROFILES))
        .implies({ check: true }),
    )
    .addOption(
      new Option('--udp-ports <ports>', 'the UDP ports that carry PTP, or "any"')
        .argParser(parsePorts)
        .default(PTP_UDP_PORTS, '319,320'),
    )
    .action(decode);
}

function parsePorts(text: string): UdpPorts {
  if (text === 'any') return text;
  const ports = text.split(',').map(Number);
  if (ports.every((port) => Number.isInteger(port) && port >= 1 && port <= 65_535)) return new Set(ports);
  throw new InputError(`--udp-ports is ${JSON.stringify(text)}; expected ports such as 319,320, or "any"`);
}

function openInput(words: readonly string[]): { name: string; stream: Readable } {
  const [path = '-'] = words;
  const text = words.join(' ');
  if (/^[0-9a-fx\\\s,:-]{16,}$/i.test(text) && !existsSync(path)) {
    return { name: 'the hex', stream: Readable.from([Buffer.from(text)]) };
  }
  if (words.length > 1) throw new InputError(`decode was given ${words.length} files; expected one`);
  if (path !== '-') return { name: JSON.stringify(path), stream: createReadStream(path) };
  if (process.stdin.isTTY) process.stderr.write('Paste hex, then press Enter and Ctrl-D.\n');
  return { name: 'standard input', stream: process.stdin };
}

/** Waits for a slow reader, so that output never piles up in memory. */
async function write(stream: NodeJS.WriteStream, bytes: Buffer): Promise<void> {
  if (bytes.length > 0 && !stream.write(bytes)) await new Promise((resolve) => stream.once('drain', resolve));
}

async function decode(words: string[], options: ListingOptions): Promise<void> {
  const { name, stream } = openInput(words);
  const listing = new Listing(options);
  const { counts } = listing;
  try {
    for await (const frames of readFrames(stream)) {
      for (const frame of frames) listing.add(frame);
      if (options.check && counts.departures + counts.malformed > 0) process.exitCode = 1;
      await write(process.stdout, listing.stdout.take());
      await write(process.stderr, listing.stderr.take());
    }
  } catch (error) {
    if (!(error instanceof CaptureError) && error !== stream.errored) throw error;
    if (counts.frames > 0) process.stderr.write(listing.summary());
    throw new InputError(`${name}: ${READ_FAILURES[codeOf(error) ?? ''] ?? messageOf(error)}`);
  } finally {
    stream.destroy();
  }
  process.stderr.write(listing.summary());
  if (options.check && counts.messages + counts.malformed === 0) {
    throw new InputError(`${name}: there is no PTP message to check`);
  }
}
