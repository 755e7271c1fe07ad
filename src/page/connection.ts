import type { Update } from '../monitor/api-types.ts';

const RETRY_MS = 1000;
/** A connection that was dropped on the way gives no error. It only goes quiet. */
const SILENCE_MS = 10_000;

/** The event stream. EventSource gives up after an HTTP error, such as a proxy's, so retries are made here. */
export class Connection {
  readonly #onUpdate: (update: Update) => void;
  readonly #onLost: () => void;
  #source: EventSource | undefined;
  #timer: number | undefined;
  #nodes: readonly number[] = [];

  constructor(onUpdate: (update: Update) => void, onLost: () => void) {
    this.#onUpdate = onUpdate;
    this.#onLost = onLost;
    // A browser allows six connections to a host, so tabs that nobody sees give theirs back.
    document.addEventListener('visibilitychange', () => this.follow(this.#nodes));
  }

  /** Opens the stream anew, with the history of these nodes. */
  follow(nodes: readonly number[]): void {
    this.#nodes = nodes;
    this.#source?.close();
    clearTimeout(this.#timer);
    if (document.hidden) return;
    this.#source = new EventSource(`api/events?nodes=${nodes.join(',')}`);
    this.#source.onerror = () => this.#retry();
    this.#source.onmessage = ({ data }: MessageEvent<string>) => {
      this.#after(SILENCE_MS, () => this.#retry());
      this.#onUpdate(JSON.parse(data) as Update);
    };
    this.#after(SILENCE_MS, () => this.#retry());
  }

  #retry(): void {
    this.#source?.close();
    this.#onLost();
    this.#after(RETRY_MS, () => this.follow(this.#nodes));
  }

  #after(delayMs: number, action: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(action, delayMs);
  }
}
