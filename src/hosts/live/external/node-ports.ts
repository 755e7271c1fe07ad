import { meanOf } from '../../../physics/distribution.ts';
import type { Instant } from '../../../ptp/instant.ts';
import { logIntervalOf } from '../../../ptp/interval.ts';
import type { Network, NodeConfig } from '../../../scenario/model.ts';
import { clockIdentityOf } from '../../../scenario/model-external.ts';
import type { Message } from '../../../wire/types.ts';
import type { ModelClock } from '../model-clock.ts';
import type { NodeEvent } from '../protocol/control.ts';
import { ExternalPort } from './external-port.ts';
import { TimestampClock } from './host-time.ts';
import type { AttachedTransport } from './transport.ts';

/** What external ports need to know of the run. */
interface Run {
  readonly world: { readonly network: Network };
  readonly clock: Pick<ModelClock, 'modelNs'>;
  readonly epoch: Instant | undefined;
  readonly endNs: number;
  readonly transports: readonly AttachedTransport[];
  emit(event: NodeEvent): void;
}

/** What they need of their node. Ports are indexes into its `ports`. */
export interface PortsOwner {
  isCaptured(port: number): boolean;
  receive(port: number, message: Message, arrivalNs: number): void;
  transmitted(port: number, message: Message, leftNs: number): void;
  linkDelayNs(port: number): number | undefined;
  warn(text: string): void;
}

/** A node's external ports, by their index, on those of the process's transports that are its own. */
export function attachPorts(run: Run, config: NodeConfig, owner: PortsOwner): ReadonlyMap<number, ExternalPort> {
  const { network } = run.world;
  const isInRun = (timeNs: number) => timeNs >= network.startNs;
  const warn = (text: string) => owner.warn(text);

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
      linkDelayNs: () => owner.linkDelayNs(port),
      modelNs: (at) => clock.modelNs(at),
      deliver(message, arrivalNs) {
        if (isInRun(arrivalNs)) owner.receive(port, message, arrivalNs);
      },
      transmitted(message, leftNs) {
        if (isInRun(leftNs)) owner.transmitted(port, message, leftNs);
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
