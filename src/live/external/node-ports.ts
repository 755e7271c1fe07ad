import { meanOf } from '../../physics/distribution.ts';
import { logIntervalOf } from '../../ptp/interval.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import type { Message } from '../../wire/types.ts';
import type { RunContext } from '../node/context.ts';
import { log } from '../node/log.ts';
import { ExternalPort } from './external-port.ts';
import { timestampClock } from './host-time.ts';

export interface PortsOwner {
  isCaptured(port: number): boolean;
  receive(port: number, message: Message, arrivalNs: number): void;
}

/** A node's external ports, by their index, on those of the process's transports that are its own. */
export function attachPorts(run: RunContext, config: NodeConfig, owner: PortsOwner): ReadonlyMap<number, ExternalPort> {
  const ports = new Map<number, ExternalPort>();
  const own = run.transports.filter(({ attachment }) => attachment.node === config.id);
  if (own.length === 0) return ports;
  const warn = (text: string) => log.warn(text);
  const clock = timestampClock(run.clock, run.epoch, warn);
  const logSyncInterval = logIntervalOf(meanOf(config.syncIntervalNs));
  const { domainNumber } = config.protocol;
  const isInRun = (timeNs: number) => timeNs >= run.world.network.startNs;
  for (const transport of own) {
    const { node, port } = transport.attachment;
    const deliver = (message: Message, arrivalNs: number) => {
      if (isInRun(arrivalNs)) owner.receive(port, message, arrivalNs);
    };
    const capture = (bytes: Uint8Array, sentNs: number, fromOutside: boolean) => {
      if (!owner.isCaptured(port) || !isInRun(sentNs) || sentNs > run.endNs) return;
      run.emit({ frame: { node, port, sentNs, bytes, fromOutside } });
    };
    ports.set(port, new ExternalPort(transport, { clock, domainNumber, logSyncInterval, deliver, capture, warn }));
  }
  return ports;
}
