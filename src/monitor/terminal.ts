import { printable } from '../results/text.ts';
import type { RunState } from './run-state.ts';
import { statusOf } from './status.ts';
import { headline, teAlong, viewLines } from './terminal-lines.ts';

export interface TerminalView {
  /** Prints whole lines above the view. A logger's output must go through here, so this is a pino destination. */
  write(text: string): void;
  /** Leaves the view as it last was. `write` goes on working. */
  stop(): void;
}

interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  readonly rows?: number;
  write(text: string): unknown;
}

const TICK_MS = 500;
/** In plain output, a line comes at most this often while the counts change, and otherwise at the slower pace. */
const [CHANGE_TICKS, STEADY_TICKS] = [2, 20];

function startLiveView(state: RunState, output: Output): TerminalView {
  let shown: string[] = [];
  const columns = () => output.columns || 80;
  const replace = (above: string, lines: string[]) => {
    // A terminal that was made narrower has wrapped the lines on show.
    const rows = shown.reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / columns())), 0);
    output.write(`${rows > 0 ? `\r\x1b[${rows}A\x1b[J` : ''}${above}${lines.map((line) => `${line}\n`).join('')}`);
    shown = lines;
  };
  const draw = () => {
    const lines = viewLines(state, statusOf(state), columns()).slice(0, Math.max(1, (output.rows || 24) - 1));
    const fitted = lines.map((line) => line.slice(0, columns() - 1));
    if (fitted.join('\n') !== shown.join('\n')) replace('', fitted);
  };
  const timer = setInterval(draw, TICK_MS).unref();
  draw();
  return {
    write: (text) => replace(text, shown),
    stop() {
      clearInterval(timer);
      shown = [];
    },
  };
}

function startPlainView(state: RunState, output: Output): TerminalView {
  let lastCounts = '';
  let quietTicks = CHANGE_TICKS;
  const draw = () => {
    const counts = `${Number.isNaN(state.modelNs)} ${state.nodesUp} ${state.nodesInSync}`;
    if (++quietTicks < (counts === lastCounts ? STEADY_TICKS : CHANGE_TICKS)) return;
    [lastCounts, quietTicks] = [counts, 0];
    const status = statusOf(state);
    output.write(`${[headline(status), teAlong(state, status)].filter(Boolean).join('; ')}\n`);
  };
  const timer = setInterval(draw, TICK_MS).unref();
  draw();
  return { write: (text) => void output.write(text), stop: () => clearInterval(timer) };
}

/** Shows start-up progress and then the run: redrawn in place on a terminal, and as plain lines elsewhere. */
export function startTerminalView(state: RunState, options: { url?: string; output?: Output } = {}): TerminalView {
  const { url, output = process.stderr } = options;
  const { name, nodes, seed } = state.network;
  output.write(`${printable(name)}: ${nodes.length} nodes, seed ${seed}, speed ${state.speed}\n`);
  if (url) output.write(`Live page: ${url}  Metrics: ${url}/metrics\n`);
  return output.isTTY && process.env.TERM !== 'dumb' ? startLiveView(state, output) : startPlainView(state, output);
}
