// The node's end of the control connection. It connects again and again, looking the name up each time.
import { connect, isIP, type Socket } from 'node:net';
import { messageOf } from '../../../../support/errors.ts';
import { PREAMBLE, type ToMonitor, type ToNode, toMonitor, toNode } from '../../protocol/control.ts';
import { FrameReader } from '../../protocol/frame-reader.ts';
import { arbitrary } from '../arbitrary.ts';
import { log } from '../log.ts';
import type { NodeOptions } from '../options.ts';

/** The scenario comes in one frame, with any oscillator traces. */
const MAX_FRAME_BYTES = 2 ** 28;
const MAX_UNSENT_BYTES = 2 ** 20;
const [FIRST_RETRY_MS, LAST_RETRY_MS] = [200, 2000];
const CONNECT_MS = 5000;
/** A monitor answers every few reports, so this much silence means that its machine is gone. */
const SILENCE_MS = 30_000;
const CLOSE_MS = 500;

export interface MonitorListener {
  /** The first message of a connection from this local address, or the reason to try again later. */
  greet(localAddress: string): ToMonitor | string;
  message(message: ToNode): void;
  closed(): void;
}

export class MonitorClient {
  private socket: Socket | undefined;
  private joined = false;
  private closing = false;
  private retryMs = FIRST_RETRY_MS;
  private lastProblem = '';
  private watchdog: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: NodeOptions,
    private readonly listener: MonitorListener,
  ) {}

  get takesReports(): boolean {
    return this.joined && this.socket?.writable === true && this.socket.writableLength < MAX_UNSENT_BYTES;
  }

  connect(): void {
    if (this.closing) return;
    const { monitor, host } = this.options;
    const socket = connect({ ...monitor, family: host === '0.0.0.0' ? 4 : 0, noDelay: true, keepAlive: true });
    const frames = new FrameReader(MAX_FRAME_BYTES);
    this.socket = socket;
    this.watch(CONNECT_MS);
    socket.on('connect', () => {
      clearTimeout(this.watchdog);
      const greeting = this.listener.greet(socket.localAddress ?? host);
      if (typeof greeting === 'string') this.drop(greeting);
      else socket.write(Buffer.concat([PREAMBLE, toMonitor.encodeDelimited(greeting)]));
    });
    socket.on('data', (chunk) => {
      const messages: ToNode[] = [];
      try {
        frames.push(chunk, (frame) => messages.push(toNode.decode(frame)));
      } catch (error) {
        this.drop(`what answers there is not a control port of ptpemu (${messageOf(error)})`);
      }
      for (const message of messages) this.take(message);
    });
    socket.on('error', (error) => this.complain(error.message || messageOf(Reflect.get(error, 'code'))));
    socket.on('close', () => this.onClose());
  }

  send(message: ToMonitor): void {
    if (this.socket?.writable) this.socket.write(toMonitor.encodeDelimited(message));
  }

  /** Ends this connection, and tries again later. */
  drop(problem: string): void {
    this.complain(problem);
    this.socket?.destroy();
  }

  /** Calls back once what was sent has left, or soon in any case. */
  close(done: () => void): void {
    this.closing = true;
    if (!this.joined || !this.socket?.writable) return void done();
    setTimeout(done, CLOSE_MS);
    this.socket.on('close', done).end();
  }

  private take(message: ToNode): void {
    if (message.start) {
      if (this.lastProblem) log.info('Connected to the monitor');
      this.joined = true;
      this.lastProblem = '';
      this.retryMs = FIRST_RETRY_MS;
    }
    if (this.joined) this.watch(SILENCE_MS);
    this.listener.message(message);
  }

  private watch(ms: number): void {
    clearTimeout(this.watchdog);
    if (!this.options.supervised) this.watchdog = setTimeout(() => this.drop('it does not answer'), ms);
  }

  private onClose(): void {
    clearTimeout(this.watchdog);
    if (this.closing) return;
    if (!this.lastProblem) this.complain('it closed the connection');
    this.joined = false;
    this.listener.closed();
    setTimeout(() => this.connect(), (this.retryMs + arbitrary(this.retryMs)) / 2);
    this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
  }

  /** Logs a problem once, however long it lasts. */
  private complain(problem: string): void {
    if (problem === this.lastProblem || this.closing || this.options.supervised) return;
    this.lastProblem = problem;
    const { host, port } = this.options.monitor;
    log.warn(`Waiting for the monitor at ${isIP(host) === 6 ? `[${host}]` : host}:${port}: ${problem}`);
  }
}
