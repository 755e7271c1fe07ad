import type { MonitorViews } from '../hosts/live/state/views.ts';
import { startHttpServer } from './http/http.ts';
import { startTerminalView } from './terminal/terminal.ts';

/** The page, the metrics, the API and the terminal view of a live run. */
export const LIVE_VIEWS: MonitorViews = { startHttpServer, startTerminalView };
