import { startHttpServer } from './http/http.ts';
import type { MonitorViews } from './state/views.ts';
import { startTerminalView } from './terminal/terminal.ts';

/** The page, the metrics, the API and the terminal view of a live run. */
export const LIVE_VIEWS: MonitorViews = { startHttpServer, startTerminalView };
