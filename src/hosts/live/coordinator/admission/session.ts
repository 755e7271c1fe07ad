// The monitor's end of the control connection to one node process.
import type { Socket } from 'node:net';
import { messageOf } from '../../../../support/errors.ts';
import { PREAMBLE, type ToMonitor, type ToNode, toMonitor, toNode } from '../../protocol/control.ts';
import { FrameReader } from '../../protocol/frame-reader.ts';

/** The largest frame from a peer that is not yet accepted. It leaves room for the fault log of a long run. */
const MAX_HELLO_BYTES = 2 ** 22;
const MAX_FRAME_BYTES = 2 ** 25;
const HELLO_MS = 30_000;
const CLOSE_MS = 1000;

export interface SessionListener {
  /** What it throws ends the connection. */
  message(session: Session, message: ToMonitor): void;
  /** `problem` is set if the peer broke the protocol. */
  closed(session: Session, problem: string | undefined): void;
}

export class Session {
  readonly peerAddress: string | undefined;
  private readonly frames = new FrameReader(MAX_HELLO_BYTES);
  private preambleSeen = 0;
  private problem: string | undefined;
  private refused = false;
  private deadline: NodeJS.Timeout;

  constructor(
    private readonly socket: Socket,
    private readonly listener: SessionListener,
  ) {
    this.peerAddress = socket.remoteAddress;
    this.deadline = setTimeout(() => socket.destroy(), HELLO_MS);
    socket.on('data', (chunk) => this.read(chunk));
    // 'close' follows, and a reset is how a killed node's connection ends.
    socket.on('error', () => {});
    socket.on('close', () => {
      clearTimeout(this.deadline);
      listener.closed(this, this.problem);
    });
  }

  accept(): void {
    clearTimeout(this.deadline);
    this.frames.maxFrameBytes = MAX_FRAME_BYTES;
  }

  send(message: ToNode): void {
    if (this.socket.writable) this.socket.write(toNode.encodeDelimited(message));
  }

  refuse(reason: string, retry: boolean): void {
    this.refused = true;
    this.problem = reason;
    this.send({ refusal: { reason, retry } });
    this.end();
  }

  /** Stops writing, and reads what the node still has to say until it closes too. */
  end(waitMs = CLOSE_MS): void {
    this.socket.end();
    this.closeWithin(waitMs);
  }

  closeWithin(waitMs: number): void {
    clearTimeout(this.deadline);
    if (!this.socket.destroyed) this.deadline = setTimeout(() => this.socket.destroy(), waitMs);
  }

  private read(chunk: Buffer): void {
    try {
      this.frames.push(this.afterPreamble(chunk), (frame) => {
        if (!this.refused) this.listener.message(this, toMonitor.decode(frame));
      });
    } catch (error) {
      this.problem ??= messageOf(error);
      this.socket.destroy();
    }
  }

  private afterPreamble(chunk: Buffer): Buffer {
    if (this.preambleSeen === PREAMBLE.length) return chunk;
    const expected = PREAMBLE.subarray(this.preambleSeen, this.preambleSeen + chunk.length);
    if (!expected.equals(chunk.subarray(0, expected.length))) throw new Error('it is not a ptpemu node');
    this.preambleSeen += expected.length;
    return chunk.subarray(expected.length);
  }
}
