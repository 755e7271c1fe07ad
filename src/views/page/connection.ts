// The live page's connection to the monitor's event stream, which reconnects by itself.
import type { Update } from '../http/event-stream.ts';

const RETRY_MS = 1000;
/** A connection that was dropped on the way gives no error. It only goes quiet. */
const SILENCE_MS = 10_000;

/** The event stream. EventSource gives up after an HTTP error, such as a proxy's, so retries are made here. */
export class Connection {
  private source: EventSource | undefined;
  private timer: number | undefined;
  private query = '';
  private readonly otherTabs = new BroadcastChannel('ptpemu-stream');

  constructor(
    private readonly onUpdate: (update: Update) => void,
    private readonly onLost: () => void,
  ) {
    // A browser allows six connections to a host, so a tab that nobody sees gives its own back when another opens one.
    // Until then it listens, or it would miss the end of the run.
    this.otherTabs.onmessage = () => {
      if (!document.hidden) return;
      this.close();
      this.onLost();
    };
    document.addEventListener('visibilitychange', () => document.hidden || this.source || this.open());
  }

  /** Opens the stream anew, with the history of these nodes, unless it follows them already. */
  follow(nodes: readonly number[], domain?: number): void {
    const query = `nodes=${nodes.join(',')}${domain === undefined ? '' : `&domain=${domain}`}`;
    if (query === this.query) return;
    this.query = query;
    this.open();
  }

  private close(): void {
    this.source?.close();
    this.source = undefined;
    clearTimeout(this.timer);
  }

  private open(): void {
    this.close();
    this.otherTabs.postMessage('opening');
    this.source = new EventSource(`api/events?${this.query}`);
    this.source.onerror = () => this.retry();
    this.source.onmessage = ({ data }: MessageEvent<string>) => {
      this.after(SILENCE_MS, () => this.retry());
      this.onUpdate(JSON.parse(data) as Update);
    };
    this.after(SILENCE_MS, () => this.retry());
  }

  private retry(): void {
    this.close();
    this.onLost();
    this.after(RETRY_MS, () => this.open());
  }

  private after(delayMs: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(action, delayMs);
  }
}
