// Takes a fault that is posted to /api/faults.
import type { IncomingMessage } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import type { FaultStatus } from '../../hosts/live/state/api-types.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import type { InjectFault } from '../../hosts/live/state/views.ts';
import { LIMITS } from '../../scenario/limits.ts';
import { messageOf } from '../../support/errors.ts';
import { HttpError } from './fault-client.ts';

const MAX_BODY_BYTES = 16_384;
/** Any more, and the run's summary.json would not load for a replay. */
const MAX_FAULTS = LIMITS.faults;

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

/** Gives the handler of a POST. A request that repeats an `Idempotency-Key` gets the fault that the first one made. */
export function faultPoster(state: RunState, inject: InjectFault): (request: IncomingMessage) => Promise<FaultStatus> {
  const taken = new Map<string, { readonly document: unknown; readonly index: number }>();
  return async (request) => {
    const document = await readJson(request);
    const key = String(request.headers['idempotency-key'] ?? '');
    let post = taken.get(key);
    if (!post) {
      post = { document, index: state.faults.entries.length };
      if (post.index >= MAX_FAULTS) throw new HttpError(409, `a run takes at most ${MAX_FAULTS} faults`);
      inject(document);
      if (key) taken.set(key, post);
    } else if (!isDeepStrictEqual(post.document, document)) {
      throw new HttpError(422, `this Idempotency-Key belongs to fault #${post.index + 1}, which is another fault`);
    }
    return state.faults.statusesAt(state.modelNs)[post.index] as FaultStatus;
  };
}
