// What a monitor needs of the views that show its run. Its caller supplies them, so that a host imports no view.
import type { Fault } from '../../../scenario/model.ts';
import type { RunEnd } from './run-end.ts';
import type { RunState } from './run-state.ts';

/** Checks, dates and distributes a fault, and adds it to the `RunState`. Throws InputError or RunError to refuse. */
export type InjectFault = (document: unknown) => Fault;

export interface HttpOptions {
  readonly state: RunState;
  readonly host: string;
  /** 0 picks a free one. */
  readonly port: number;
  /** When set, the fault API needs it from every client, and otherwise it answers loopback only. */
  readonly token?: string | undefined;
  readonly injectFault: InjectFault;
}

export interface HttpServer {
  /** With no trailing slash. */
  readonly url: string;
  /** First tells every open page how the run ended. */
  close(end?: RunEnd): Promise<void>;
}

export interface TerminalView {
  /** Prints whole lines above the view. A logger's output must go through here, so this is a pino destination. */
  write(text: string): void;
  /** Leaves the view as it last was. `write` goes on working. */
  stop(): void;
}

export interface MonitorViews {
  startHttpServer(options: HttpOptions): Promise<HttpServer>;
  startTerminalView(state: RunState, link: { readonly url: string; readonly token?: string }): TerminalView;
}
