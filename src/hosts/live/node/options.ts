// The command line of a node process.
import { isIP } from 'node:net';
import { InputError } from '../../../support/errors.ts';
import { badFlag, parseWhole } from '../../../support/refusal.ts';
import { DEFAULT_CONTROL_PORT, DEFAULT_HOST } from '../flags.ts';
import { type LogFormat, parseLogFormat, serviceLogFormat } from '../logging.ts';

const MAX_NODE = 65_535;

/** The flags of `ptpemu node` and of dist/node.cjs: name, value and meaning. */
export const NODE_FLAGS = [
  ['id', 'N[-M]', 'the node, or the range of nodes, that this process runs'],
  ['monitor', 'host:port', `the monitor's control port (default: ${DEFAULT_HOST}:${DEFAULT_CONTROL_PORT})`],
  ['host', 'address', `the IP address of the UDP sockets, or 0.0.0.0 for all (default: ${DEFAULT_HOST})`],
  ['udp-port', 'port', 'the port for event messages, such as 319; general messages use the next (default: a free one)'],
  ['token-file', 'file', "a file with the monitor's token (default: the PTPEMU_TOKEN variable)"],
  ['log-format', 'format', 'text or json (default: PTPEMU_LOG_FORMAT, or text on a terminal and json elsewhere)'],
] as const;

export const PLUGIN_FLAG = ['plugin', 'file', 'a plug-in that the monitor has too (may be repeated)'] as const;

export type NodeFlags = Partial<Record<(typeof NODE_FLAGS)[number][0], string> & { plugin: readonly string[] }>;

export interface NodeOptions {
  readonly nodes: readonly number[];
  readonly monitor: { readonly host: string; readonly port: number };
  readonly host: string;
  readonly udpPort: number | undefined;
  readonly tokenFile: string | undefined;
  readonly pluginFiles: readonly string[];
  readonly logFormat: LogFormat;
  /** Started by `run`, so the process leaves Ctrl-C to it, and ends when the control connection does. */
  readonly supervised: boolean;
}

function parseNodes(text: string | undefined): number[] {
  if (text === undefined) throw new InputError('--id is missing: expected a node such as 7, or a range such as 5-9');
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  const [from, to] = [Number(first), Number(last)];
  if (!(from <= to && to <= MAX_NODE)) throw badFlag('--id', 'a node such as 7, or a rising range such as 5-9', text);
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

function parseMonitor(text: string): NodeOptions['monitor'] {
  const [, bracketed, name = bracketed, port] = /^(?:\[([^\]]+)\]|([\w.-]+))(?::(\d+))?$/.exec(text) ?? [];
  if (!name) throw badFlag('--monitor', `a host and port such as ${DEFAULT_HOST}:${DEFAULT_CONTROL_PORT}`, text);
  return { host: name, port: parseWhole(port ?? DEFAULT_CONTROL_PORT, "--monitor's port", 1, 65_535) };
}

export function parseNodeOptions(flags: NodeFlags, supervised = false): NodeOptions {
  const { id, monitor = DEFAULT_HOST, host = DEFAULT_HOST, 'udp-port': port, 'token-file': tokenFile } = flags;
  const nodes = parseNodes(id);
  if (!isIP(host)) throw badFlag('--host', 'an IP address of this machine, or 0.0.0.0', host);
  const udpPort = port === undefined ? undefined : parseWhole(port, '--udp-port', 1, 65_536 - 2 * nodes.length);
  const logFormat = parseLogFormat(flags['log-format']) ?? serviceLogFormat();
  return {
    nodes,
    monitor: parseMonitor(monitor),
    host,
    udpPort,
    tokenFile,
    pluginFiles: flags.plugin ?? [],
    logFormat,
    supervised,
  };
}
