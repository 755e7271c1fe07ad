// `ptpemu decode`: lists the PTP messages in a capture or hex dump, and can check them against a profile.
import { createReadStream, existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { type Command, Option } from 'commander';
import { readFrames } from '../../formats/pcap/read-frames.ts';
import { isStandardInput } from '../../formats/text/input-file.ts';
import { codeOf, DamagedError, InputError, messageOf } from '../../support/errors.ts';
import { Listing, type ListingOptions } from '../../traffic/listing/listing.ts';
import { judge } from '../../verdict/judge.ts';
import { RULES } from '../../wire/check/rules.ts';
import { BASE_PROFILES } from '../../wire/profiles.ts';
import { nameList } from '../options/name-list.ts';
import { udpPortsOption } from '../options/udp-ports.ts';
import { addJunitOption, conclude } from '../print/conclude.ts';

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission to read it is denied',
};

export function define(command: Command): void {
  addJunitOption(command)
    .argument('[file...]', 'pcap, pcapng or hex, gzipped or not; or the hex itself; or - for standard input')
    .option('-v, --verbose', 'print every field')
    .option('--json', 'print a JSON object for each message, one to a line')
    .option('--check', 'report errors and warnings, and exit with 1 if there is an error')
    .addOption(new Option('--strict', 'exit with 1 for a warning too').implies({ check: true }))
    .addOption(
      new Option('--ignore <rules>', 'leave out these rules of --check, such as rate,unpaired (repeatable)')
        .argParser(nameList('--ignore', Object.keys(RULES)))
        .implies({ check: true }),
    )
    .addOption(
      new Option('--profile <name>', "the profile to check against (default: by each port's majorSdoId)")
        .choices(Object.keys(BASE_PROFILES))
        .implies({ check: true }),
    )
    .addOption(udpPortsOption())
    .action(decode);
}

function openInput(words: readonly string[]): { name: string; stream: Readable } {
  const [path = '-'] = words;
  const text = words.join(' ');
  if (/^[0-9a-fx\\\s,:-]{16,}$/i.test(text) && !existsSync(path)) {
    return { name: 'the hex', stream: Readable.from([Buffer.from(text)]) };
  }
  if (words.length > 1) throw new InputError(`decode was given ${words.length} files; expected one`);
  if (path !== '-' && !isStandardInput(path)) return { name: JSON.stringify(path), stream: createReadStream(path) };
  if (process.stdin.isTTY) process.stderr.write('Paste hex, then press Enter and Ctrl-D.\n');
  return { name: 'standard input', stream: process.stdin };
}

/** Waits for a slow reader, so that output never piles up in memory. False if the write failed. */
const write = async (stream: NodeJS.WriteStream, bytes: Buffer): Promise<boolean> =>
  bytes.length === 0 || new Promise((resolve) => stream.write(bytes, (error) => resolve(!error)));

async function decode(words: string[], options: ListingOptions): Promise<void> {
  const { name, stream } = openInput(words);
  const listing = new Listing(options);
  const { counts } = listing;
  const flush = async () => {
    const isRead = await write(process.stdout, listing.stdout.take());
    await write(process.stderr, listing.stderr.take());
    return isRead;
  };
  const finish = async () => {
    listing.end();
    await flush();
  };
  try {
    for await (const frames of readFrames(stream)) {
      for (const frame of frames) listing.add(frame);
      // With no reader left, only a check that has not yet failed needs the rest.
      if (!(await flush()) && (!options.check || listing.verdict.failed)) break;
    }
  } catch (error) {
    if (!(error instanceof DamagedError) && error !== stream.errored) throw error;
    if (counts.frames > 0) await finish();
    throw new InputError(`${name}: ${READ_FAILURES[codeOf(error) ?? ''] ?? messageOf(error)}`);
  } finally {
    stream.destroy();
  }
  await finish();
  if (options.check && counts.messages + counts.malformed === 0) {
    throw new InputError(`${name}: there is no PTP message to check`);
  }
  const message = `${name}: ${listing.verdict.text()}`;
  const { result } = judge({ subjects: [name] }, [
    listing.verdict.failed ? { kind: 'broken', why: message } : { subject: name, kind: 'shown' },
  ]);
  conclude(options.check ? [{ name: 'check', result, message }] : []);
}
