import type { FaultStatus } from '../../hosts/live/state/api-types.ts';

// What `ptpemu fault` and the page share: a fault from text, and the calls to the API. The monitor does the checking.

/** The keys of a fault, besides `type`. */
export const FAULT_KEYS = {
  link: 'two nodes, such as 49-50',
  node: "a node's number",
  messages: 'types such as Sync,Follow_Up (default: all)',
  direction: 'both, downstream or upstream (default: both)',
  probability: 'the share of messages that it hits, such as 1% (default: all)',
  delay: 'how long a message is held, such as 20ms',
  asymmetry: 'added from the first node to the second, such as 100ns',
  step: 'such as -5us for phase-step, or 2ppm for frequency-step',
  rate: 'of heating, such as 3K/s',
  sensitivity: 'of the oscillator to heat, such as 1ppm/K',
  clockClass: 'what a node announces while it has lost its source (default: 7)',
  load: 'of a link that queues, such as 80%',
  domain: 'the domainNumber of the messages that it hits (default: all)',
  fault: 'the number of the fault to end',
  for: 'how long it lasts, such as 5s (default: to the end of the run)',
  at: 'when it begins, from the start of the run (default: as soon as it can)',
} as const;
export type FaultKey = keyof typeof FAULT_KEYS;

/** Text that has no other reading stays text, so that the monitor's refusal quotes it as it was typed. */
function readValue(key: string, text: string): unknown {
  const pair = key === 'link' && /^\[?\s*(\d+)\s*[-–,: ]\s*(\d+)\s*\]?$/.exec(text);
  if (pair) return [Number(pair[1]), Number(pair[2])];
  if (key === 'fault' && /^#?\d+$/.test(text)) return Number(text.replace('#', ''));
  if (key === 'messages') return text.split(/[\s,[\]]+/).filter(Boolean);
  const numeric =
    ['node', 'domain', 'clockClass', 'probability', 'load'].includes(key) &&
    text !== '' &&
    Number.isFinite(Number(text));
  return numeric ? Number(text) : text;
}

export const faultFromText = (entries: Iterable<readonly [key: string, text: string]>): Record<string, unknown> =>
  Object.fromEntries([...entries].map(([key, text]) => [key, readValue(key, text.trim())]));

/** A request that the monitor refuses. It is sent as the status, and the message as `{ "error": ... }`. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

interface CallOptions {
  readonly token: string | undefined;
  /** Requests with the same key make one fault between them. */
  readonly key?: string;
  readonly signal?: AbortSignal;
}

async function call(url: string, { token, key, signal }: CallOptions, document?: object): Promise<object> {
  // A header holds bytes, so the token goes as UTF-8.
  const bytes = String.fromCharCode(...new TextEncoder().encode(token ?? ''));
  const response = await fetch(url, {
    method: document ? 'POST' : 'GET',
    headers: {
      'content-type': 'application/json',
      ...(token && { authorization: `Bearer ${bytes}` }),
      ...(key && { 'idempotency-key': key }),
    },
    body: document && JSON.stringify(document),
    redirect: 'error',
    signal,
  });
  const answer: unknown = await response.json().catch(() => undefined);
  if (typeof answer === 'object' && answer !== null) {
    if (response.ok && (document ? 'description' : 'faults') in answer) return answer;
    if ('error' in answer && typeof answer.error === 'string') throw new HttpError(response.status, answer.error);
  }
  throw new Error(`the answer, with status ${response.status}, is not ptpemu's`);
}

export const sendFault = async (url: string, options: CallOptions, document: object) =>
  (await call(url, options, document)) as FaultStatus;

export const fetchFaults = async (url: string, options: CallOptions) =>
  ((await call(url, options)) as { faults: FaultStatus[] }).faults;
