import type { LinkStamp, NetworkDevice } from '../../device/contract.ts';
import type { Message } from '../../wire/types.ts';
import type { Scheduler } from './scheduler.ts';
import { WakeQueue } from './wake-queue.ts';

/** Always takes the device whose work is earliest in model time, which suits any network. */
export class TimeOrder implements Scheduler {
  readonly sliceNs = 250e6;
  private readonly queue: WakeQueue;

  constructor(private readonly devices: readonly NetworkDevice[]) {
    this.queue = new WakeQueue(devices.length);
    this.reschedule();
  }

  reschedule(): void {
    for (const [id, device] of this.devices.entries()) this.queue.set(id, device.wakeNs);
  }

  carry(node: number, port: number, message: Message, stamp: LinkStamp): void {
    const device = this.devices[node] as NetworkDevice;
    device.receive(port, message, stamp);
    const nextNs = device.wakeNs;
    if (nextNs < this.queue.timeOf(node)) this.queue.set(node, nextNs);
  }

  runUntil(endNs: number): void {
    const { queue, devices } = this;
    for (let id = queue.first; queue.timeOf(id) <= endNs; id = queue.first) {
      const device = devices[id] as NetworkDevice;
      device.workUntil(queue.timeOf(id));
      queue.set(id, device.wakeNs);
    }
  }
}
