// Connects a node's external ports to its device.
import type { LiveDevice } from '../../../device/contract.ts';
import { meanOf } from '../../../physics/distribution.ts';
import type { Instant } from '../../../ptp/instant.ts';
import { logIntervalOf } from '../../../ptp/interval.ts';
import { clockIdentityOf, type Network, type NodeConfig } from '../../../scenario/model.ts';
import type { ModelClock } from '../model-clock.ts';
import type { NodeEvent } from '../protocol/control.ts';
import type { AttachedTransport } from './attachments.ts';
import { ExternalPort } from './external-port.ts';
import { TimestampClock } from './host-time.ts';

/** What external ports need to know of the run. */
interface RunFacts {
  readonly world: { readonly network: Network };
  readonly clock: Pick<ModelClock, 'modelNs'>;
  readonly epoch: Instant | undefined;
  readonly endNs: number;
  readonly transports: readonly AttachedTransport[];
  emit(event: NodeEvent): void;
}

/** What they need of their node. Ports are indexes into its `ports`. */
interface PortsOwner {
  isCaptured(port: number): boolean;
  readonly device: Pick<LiveDevice, 'receiveExternal' | 'transmittedExternal' | 'status'>;
  /** The device may have new work. */
  wake(): void;
  warn(text: string): void;
}

/** A node's external ports, by their index, on those of the process's transports that are its own. */
export function attachPorts(run: RunFacts, config: NodeConfig, owner: PortsOwner): ReadonlyMap<number, ExternalPort> {
  const { network } = run.world;
  const isInRun = (timeNs: number) => timeNs >= network.startNs;
  const { device, wake, warn } = owner;

  function attach(transport: AttachedTransport): ExternalPort {
    const { node, port, config: portConfig } = transport.attachment;
    const clock = new TimestampClock(() => transport.now(), run, warn);
    // An outside relay rightly passes on the identities of the nodes before it.
    const suspects = portConfig.relayedFrom === undefined ? network.nodes : [config];
    const identities = new Set(suspects.map(({ id }) => clockIdentityOf(network, id)));
    return new ExternalPort(transport, {
      config: portConfig,
      domainNumber: portConfig.domainNumber ?? config.protocol.domainNumber,
      logSyncInterval: logIntervalOf(meanOf(config.syncIntervalNs)),
      isOwn: (identity) => identities.has(identity),
      linkDelayNs: () => device.status().ports[port]?.linkDelayNs,
      modelNs: (at) => clock.modelNs(at),
      deliver(message, arrivalNs) {
        if (isInRun(arrivalNs)) device.receiveExternal(port, message, arrivalNs);
        wake();
      },
      transmitted(message, leftNs) {
        if (isInRun(leftNs)) device.transmittedExternal(port, message, leftNs);
        wake();
      },
      capture(bytes, sentNs, fromOutside) {
        if (!owner.isCaptured(port) || !isInRun(sentNs) || sentNs > run.endNs) return;
        run.emit({ frame: { node, port, sentNs, bytes, fromOutside } });
      },
      warn,
    });
  }

  const own = run.transports.filter(({ attachment }) => attachment.node === config.id);
  return new Map(own.map((transport) => [transport.attachment.port, attach(transport)]));
}
