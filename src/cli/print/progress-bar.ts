const WIDTH = 24;
const QUIET_MS = 1000;

function formatLeft(ms: number): string {
  const s = Math.ceil(ms / 1000);
  return s < 120 ? `${s} s` : s < 7200 ? `${Math.round(s / 60)} min` : `${(s / 3600).toFixed(1)} h`;
}

/** Progress on stderr: one line that is redrawn on a terminal, and otherwise a plain line every ten seconds. */
export class ProgressBar {
  private readonly startMs = performance.now();
  private dueMs: number;
  private drawn = false;

  /** A terminal shows it from the first update when `atOnce`, and otherwise only for work that takes a while. */
  constructor(atOnce: boolean) {
    this.dueMs = this.startMs + (!process.stderr.isTTY ? 10_000 : atOnce ? 0 : QUIET_MS);
  }

  /** `given` is the part of `done` that took no work, and so says nothing of the time left. Both are from 0 to 1. */
  update(done: number, label: string, given = 0): void {
    const nowMs = performance.now();
    if (nowMs < this.dueMs) return;
    const { isTTY, columns } = process.stderr;
    this.dueMs = nowMs + (isTTY ? 20 : 10_000);
    const left = done > given ? `, ${formatLeft(((nowMs - this.startMs) * (1 - done)) / (done - given))} left` : '';
    const text = `${Math.floor(100 * done)}% ${label}${left}`;
    const bar = `[${'#'.repeat(Math.round(WIDTH * done)).padEnd(WIDTH, '.')}] ${text}`;
    process.stderr.write(isTTY ? `\r${bar.slice(0, (columns || 80) - 1)}\x1b[K` : `${text}\n`);
    this.drawn = isTTY;
  }

  clear(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K');
    this.drawn = false;
  }
}
