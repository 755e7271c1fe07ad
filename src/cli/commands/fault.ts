// `ptpemu fault`: injects, ends and lists the faults of a live run, through the monitor's HTTP API.
import { type Command, Option } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, parsePort } from '../../hosts/live/flags.ts';
import type { FaultStatus } from '../../hosts/live/state/api-types.ts';
import { readToken } from '../../hosts/live/token.ts';
import { codeOf, InputError, messageOf, RunError } from '../../support/errors.ts';
import { badFlag } from '../../support/refusal.ts';
import { printable } from '../../support/text.ts';
import {
  FAULT_KEYS,
  type FaultKey,
  faultFromText,
  fetchFaults,
  HttpError,
  sendFault,
} from '../../views/http/fault-client.ts';

interface Options extends Partial<Record<FaultKey, string>> {
  readonly list?: boolean;
  readonly url: string;
  readonly port?: string;
  readonly tokenFile?: string;
  readonly json?: boolean;
}

const TIMEOUT_MS = 15_000;
/** The codes of a connection that was made, and then broke. */
const LOST = ['ECONNRESET', 'UND_ERR_SOCKET'];

const EXAMPLES = `
Types: cut, restore, loss, duplicate, reorder, delay, corrupt, asymmetry, stop,
start, source-loss, phase-step, frequency-step, heat, load, end

Examples:
  ptpemu fault cut --link 49-50 --for 5s
  ptpemu fault loss messages=Sync probability=1%
  ptpemu fault --list
  ptpemu fault end 2`;

function originOf({ url, port }: Options): string {
  if (port !== undefined) return `http://${DEFAULT_HOST}:${parsePort(port, '--port')}`;
  const text = url.includes('://') ? url : `http://${url}`;
  if (/^https?:/i.test(text) && URL.canParse(text)) return new URL(text).href.replace(/\/$/, '');
  throw badFlag('--url', `the address of the run's page, such as http://${DEFAULT_HOST}:${DEFAULT_PORT}`, url);
}

function entriesOf(words: string[], options: Options): Map<string, string> {
  const entries = new Map<string, string>();
  const add = (key: string, text: string) => {
    if (entries.has(key)) throw new InputError(`${key}: expected one value, got "${entries.get(key)}" and "${text}"`);
    entries.set(key, text);
  };
  for (const [index, word] of words.entries()) {
    const [, key, text = ''] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (key) add(key === 'clock-class' ? 'clockClass' : key, text);
    else if (index === 0) add('type', word);
    else if (index === 1 && words[0] === 'end') add('fault', word);
    else throw new InputError(`expected KEY=VALUE, such as link=49-50 or node=7, got "${word}"`);
  }
  for (const key of Object.keys(FAULT_KEYS) as FaultKey[]) {
    if (options[key] !== undefined) add(key, options[key]);
  }
  return entries;
}

function explain(error: unknown, origin: string, sentFault: boolean): Error {
  if (error instanceof HttpError) {
    const message = error.message.split('\n').map(printable).join('\n');
    if (error.status === 401) return new InputError(`${message}. Give it in PTPEMU_TOKEN or with --token-file`);
    return error.status === 400 ? new InputError(message) : new RunError(message);
  }
  const cause = error instanceof Error && error.cause ? error.cause : error;
  const reason = codeOf(cause) === 'ECONNREFUSED' ? 'nothing listens there' : messageOf(cause);
  // A monitor that is frozen reads the request when it goes on, whether or not anyone still waits.
  const isUnanswered = cause instanceof Error && (cause.name === 'TimeoutError' || LOST.includes(codeOf(cause) ?? ''));
  if (sentFault && isUnanswered) {
    return new RunError(
      `no answer from ${origin} (${reason}). The run may take the fault all the same: see "ptpemu fault --list" before you repeat it`,
    );
  }
  return new RunError(
    `no run answers at ${origin} (${reason}). Start one with "ptpemu run", or give its --port or --url`,
  );
}

const lineOf = ({ id, atS, state, description }: FaultStatus) =>
  `${printable(`#${id} at ${atS} s: ${description} (${state})`)}\n`;

async function act(words: string[], options: Options): Promise<void> {
  const origin = originOf(options);
  const entries = entriesOf(words, options);
  if (options.list && entries.size > 0) throw new InputError('expected a fault or --list, got both');
  if (!options.list && !entries.has('type')) {
    throw new InputError('expected the type of a fault, as in "ptpemu fault cut --link 49-50", or --list');
  }
  const token = readToken(options.tokenFile);
  if (options.tokenFile !== undefined && !token)
    throw badFlag('--token-file', 'a file with a token', options.tokenFile);
  const url = `${origin}/api/faults`;
  const call = { token, signal: AbortSignal.timeout(TIMEOUT_MS) };
  const request = options.list ? fetchFaults(url, call) : sendFault(url, call, faultFromText(entries));
  const answer = await request.catch((error: unknown) => Promise.reject(explain(error, origin, !options.list)));
  process.stdout.write(
    options.json ? `${JSON.stringify(answer)}\n` : [answer].flat().map(lineOf).join('') || 'No faults.\n',
  );
}

export function define(command: Command): void {
  command
    .usage('[options] TYPE [KEY=VALUE...]')
    .argument('[fault...]', 'its type, then any of the options below as KEY=VALUE');
  for (const [key, help] of Object.entries(FAULT_KEYS))
    command.option(`--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} <value>`, help);
  command
    .option('--list', "list the run's faults instead")
    .addOption(
      new Option('--url <url>', "the run's page").env('PTPEMU_URL').default(`http://${DEFAULT_HOST}:${DEFAULT_PORT}`),
    )
    .option('--port <port>', 'the port of a run on this machine, in place of --url')
    .option('--token-file <file>', 'a file with the token (default: the PTPEMU_TOKEN variable)')
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(act);
}
