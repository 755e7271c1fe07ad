// Shows a live run's progress on the terminal.
import { healthOf } from '../../hosts/live/state/health.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { statusOf } from '../../hosts/live/state/status.ts';
import type { TerminalView } from '../../hosts/live/state/views.ts';
import { cutTo, printable, widthOf } from '../../support/text.ts';
import { logLine, viewLines } from './terminal-lines.ts';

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
    const rows = shown.reduce((sum, line) => sum + Math.max(1, Math.ceil(widthOf(line) / columns())), 0);
    output.write(`${rows > 0 ? `\r\x1b[${rows}A\x1b[J` : ''}${above}${lines.map((line) => `${line}\n`).join('')}`);
    shown = lines;
  };
  const draw = () => {
    const lines = viewLines(state, statusOf(state), columns()).slice(0, Math.max(1, (output.rows || 24) - 1));
    const fitted = lines.map((line) => cutTo(line, columns() - 1));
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

function startPlainView(state: RunState, output: Output, link: string): TerminalView {
  let reminder = link;
  let lastCounts = '';
  let quietTicks = CHANGE_TICKS;
  const draw = () => {
    const { health } = healthOf(state);
    const counts = `${Number.isNaN(state.modelNs)} ${state.nodesUp} ${state.nodesInSync} ${health}`;
    if (++quietTicks < (counts === lastCounts ? STEADY_TICKS : CHANGE_TICKS)) return;
    [lastCounts, quietTicks] = [counts, 0];
    output.write(`${logLine(state, statusOf(state))}\n`);
    // By now the output of a hundred starting containers has pushed the first link off the screen.
    if (reminder && health === 'good') {
      output.write(reminder);
      reminder = '';
    }
  };
  const timer = setInterval(draw, TICK_MS).unref();
  draw();
  return { write: (text) => void output.write(text), stop: () => clearInterval(timer) };
}

interface TerminalOptions {
  /** The address of the page. */
  readonly url?: string;
  /** Goes into the link after a `#`, which a browser sends to no server. */
  readonly token?: string;
  readonly output?: Output;
}

/** Shows start-up progress and then the run: redrawn in place on a terminal, and as plain lines elsewhere. */
export function startTerminalView(state: RunState, options: TerminalOptions = {}): TerminalView {
  const { url, token, output = process.stderr } = options;
  const { name, nodes, seed } = state.network;
  const links = `Live page: ${url}${token ? `/#token=${encodeURIComponent(token)}` : ''}  Metrics: ${url}/metrics\n`;
  output.write(`${printable(name)}: ${nodes.length} nodes, seed ${seed}, speed ${state.speed}\n`);
  if (url) output.write(links);
  if (output.isTTY && process.env.TERM !== 'dumb') return startLiveView(state, output);
  return startPlainView(state, output, url && token ? links : '');
}
