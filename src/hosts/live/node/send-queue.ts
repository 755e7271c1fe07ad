import type { Sender } from './sockets.ts';

/** Datagrams that wait for the end of a turn's work, in the order in which they were made. */
export class SendQueue {
  private waiting: { socket: Sender; bytes: Buffer; port: number; host: string }[] = [];

  add(socket: Sender, bytes: Buffer, port: number, host: string): void {
    this.waiting.push({ socket, bytes, port, host });
  }

  flush(): void {
    const { waiting } = this;
    this.waiting = [];
    for (const { socket, bytes, port, host } of waiting) socket.send(bytes, port, host);
  }
}
