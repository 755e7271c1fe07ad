// The flags that save the messages of an emulated network as a pcap file.
import type { Command } from 'commander';
import { LinkCapture } from '../../results/files/link-capture.ts';
import type { Network } from '../../scenario/model.ts';
import { InputError } from '../../support/errors.ts';

export interface PcapOptions {
  readonly pcap?: string;
  readonly pcapLinks?: string[];
}

const addLinks = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((link) => link.trim()),
];

export function addPcapOptions(command: Command): Command {
  return command
    .option('--pcap <file>', 'write the messages to a capture that Wireshark reads')
    .option('--pcap-links <links>', 'capture only these links, such as 0-1,49-50 or plc-1:sw-2', addLinks);
}

/** Creates the file, so call it once the other options are known to be good. */
export function captureFromOptions({ pcap, pcapLinks }: PcapOptions, network: Network): LinkCapture | undefined {
  if (pcap === '-') throw new InputError('--pcap is "-"; expected a file or a named pipe, as stdout has the summary');
  if (pcap !== undefined) return new LinkCapture(pcap, network, pcapLinks);
  if (pcapLinks) throw new InputError('--pcap-links needs --pcap, with the file to write');
  return undefined;
}
