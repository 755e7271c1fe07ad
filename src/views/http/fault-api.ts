import type { IncomingMessage } from 'node:http';
import { messageOf } from '../../errors.ts';
import { LIMITS } from '../../scenario/limits.ts';
import type { Fault } from '../../scenario/model.ts';
import type { FaultStatus } from '../state/api-types.ts';
import { faultStatusOf } from '../state/fault-log.ts';
import type { RunState } from '../state/run-state.ts';
import { namesLoopback, refusalOf } from './access.ts';
import { HttpError } from './reply.ts';

const MAX_BODY_BYTES = 16_384;
/** Any more, and the run's summary.json would not load for a replay. */
const MAX_FAULTS = LIMITS.faults;

/** Checks, dates and distributes a fault, and adds it to the `RunState`. Throws InputError or RunError to refuse. */
export type InjectFault = (document: unknown) => Fault | Promise<Fault>;

export function authorize({ headers, socket }: IncomingMessage, token: string | undefined): void {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  // Node reads header bytes as Latin-1.
  const refusal = refusalOf(socket.remoteAddress, given && Buffer.from(given, 'latin1').toString(), token);
  if (refusal) throw new HttpError(token ? 401 : 403, refusal);
  if (!token) requireLoopbackHost(headers.host);
}

export function requireLoopbackHost(host: string | undefined): void {
  if (namesLoopback(host)) return;
  throw new HttpError(403, `expected Host to be localhost or a loopback address, as no token is set, got "${host}"`);
}

function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= MAX_BODY_BYTES) chunks.push(chunk);
      else reject(new HttpError(413, `expected a body of at most ${MAX_BODY_BYTES} bytes`));
    });
    request.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  // A form on another site cannot send this type, and a script cannot without a preflight, which is never granted.
  const type = request.headers['content-type'] ?? '';
  if (!/^application\/json\s*(;|$)/i.test(type)) {
    throw new HttpError(415, `expected Content-Type application/json, got "${type}"`);
  }
  const text = new TextDecoder().decode(await readBody(request));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `expected a fault as JSON: ${messageOf(error)}`);
  }
}

export const listFaults = ({ faults, modelNs }: RunState): FaultStatus[] =>
  faults.entries.map((entry) => faultStatusOf(entry, modelNs));

export async function postFault(request: IncomingMessage, state: RunState, inject: InjectFault): Promise<FaultStatus> {
  const document = await readJson(request);
  if (state.faults.entries.length >= MAX_FAULTS) throw new HttpError(409, `a run takes at most ${MAX_FAULTS} faults`);
  const fault = await inject(document);
  const entry = state.faults.entries.findLast((logged) => logged.fault === fault) ?? state.faults.entries.at(-1);
  if (!entry) throw new Error('the fault was not logged');
  return faultStatusOf(entry, state.modelNs);
}
