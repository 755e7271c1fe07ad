// A device's state and status, as its host reports them.
import type { InstanceView, LinkView, PortView, PtpSystem } from '../ptp/views.ts';
import type { InstanceConfig } from '../scenario/model.ts';
import type { DeviceStatus, DomainStatus, NodeState, PortStatus, StandbyState, StateChange } from './contract.ts';
import type { Chassis } from './hardware/chassis.ts';
import { trueRate } from './hardware/time-source.ts';
import type { RunningNode } from './running-node.ts';

type Measured = Omit<DeviceStatus, 'node' | 'timeNs' | 'temperatureC' | 'sent' | 'received' | 'dropped'>;
type Condition = Omit<StateChange, 'node' | 'timeNs'>;

const stateIn = (instance: InstanceView): NodeState =>
  instance.isGrandmaster ? 'grandmaster' : instance.inSync ? 'in-sync' : 'out-of-sync';

const stateOf = ({ application, instances }: PtpSystem, on: boolean): NodeState =>
  !on ? 'stopped' : application ? stateIn(instances[application.selected] as InstanceView) : 'switch';

const isRefused = (link: LinkView): boolean => link.refusedDelayNs !== undefined;

/** The content of a StateChange. */
export function conditionOf({ config }: Chassis, system: PtpSystem, on: boolean): Condition {
  const state = stateOf(system, on);
  const { application, instances, links } = system;
  const refusedPorts = links.flatMap(({ refusedDelayNs: delayNs }, port) =>
    on && delayNs !== undefined ? [{ port, delayNs }] : [],
  );
  const standbyState = on ? application?.standbyState : undefined;
  const selectedDomain = (config.instances[application?.selected ?? 0] as InstanceConfig).domainNumber;
  return {
    state,
    ...(config.instances.length > 1 && {
      domainStates: config.instances.map((_, index) => (on && instances[index] ? stateIn(instances[index]) : state)),
    }),
    ...(standbyState && { standby: { state: standbyState, selectedDomain } }),
    ...(refusedPorts.length > 0 && { refusedPorts }),
  };
}

/** Tells when a StateChange is due. It looks after every event, so it keeps only what it needs to compare. */
export class ConditionWatch {
  private on: boolean | undefined = undefined;
  private standbyState: StandbyState | undefined = undefined;
  private selected: number | undefined = undefined;
  private states: NodeState[] = [];
  private refused: boolean[] = [];

  hasChanged({ application, instances, links }: PtpSystem, on: boolean): boolean {
    const { states, refused } = this;
    let changed = on !== this.on;
    this.on = on;
    if (!on || !application) return changed;
    changed ||= application.standbyState !== this.standbyState || application.selected !== this.selected;
    for (let index = 0; index < instances.length; index++)
      changed ||= states[index] !== stateIn(instances[index] as InstanceView);
    for (let port = 0; port < links.length; port++) changed ||= refused[port] !== isRefused(links[port] as LinkView);
    if (!changed) return false;
    this.standbyState = application.standbyState;
    this.selected = application.selected;
    this.states = instances.map(stateIn);
    this.refused = links.map(isRefused);
    return true;
  }
}

function portStatus(link: LinkView, port: Partial<PortView> & Pick<PortView, 'role'>, on: boolean): PortStatus {
  const { refusedDelayNs } = link;
  return {
    role: on && link.enabled ? port.role : 'disabled',
    asCapable: on && link.asCapable,
    linkDelayNs: on ? port.delayNs : undefined,
    lostResponses: link.lostResponses,
    lostSyncs: port.lostSyncs ?? 0,
    ...(on && refusedDelayNs !== undefined && { refusedDelayNs }),
  };
}

/** In one domain. A value that no longer holds is left undefined. */
function statusIn({ world, config }: Chassis, node: RunningNode, index: number, on: boolean) {
  const { links, instances } = node.system;
  const instance = instances[index];
  const isGrandmaster = on && instance?.isGrandmaster;
  const probe = on && instance?.receivesSyncs ? node.observer.probes[index] : undefined;
  const truth = probe?.latestTruth;
  const source = truth?.stamp.source;
  const actual =
    truth &&
    source &&
    trueRate(
      world.servedClock(source.node, source.withoutSource),
      source.rateOffset,
      world.clock(config.id),
      truth.arrivalNs,
    );
  const rate = instance?.rateKnown ? probe?.latest?.rate : undefined;
  const { rateRatio, driftTracking } = config.protocol;
  const ports = instance?.ports ?? (config.instances[index] as InstanceConfig).roles.map((role) => ({ role }));
  return {
    hop: isGrandmaster ? 0 : truth?.stamp.hop,
    grandmaster: isGrandmaster ? config.id : source?.node,
    ports: ports.map((port, at) => portStatus(links[at] as LinkView, port, on)),
    rateRatioPpm: rate && rate.offset * 1e6,
    trueRateRatioPpm: actual && actual.rateOffset * 1e6,
    rateDriftPpmPerS: rate && driftTracking && rateRatio.method === 'sync-nrr' ? rate.driftPerS * 1e6 : undefined,
    trueRateDriftPpmPerS: actual && actual.driftPerS * 1e6,
    residenceNs: truth && node.residencesNs[index],
  };
}

/** What a node has measured, beside the truth at the same moment. */
export function measuredStatus(chassis: Chassis, node: RunningNode, on: boolean): Measured {
  const { state, domainStates, standby } = conditionOf(chassis, node.system, on);
  const domains = domainStates?.map((domainState, index): DomainStatus => {
    const { hop, grandmaster, ports } = statusIn(chassis, node, index, on);
    const domain = (chassis.config.instances[index] as InstanceConfig).domainNumber;
    return { domain, state: domainState, hop, grandmaster, roles: ports.map(({ role }) => role) };
  });
  const selected = statusIn(chassis, node, node.system.application?.selected ?? 0, on);
  return { state, ...selected, ...(domains && { domains }), ...(standby && { standby }) };
}
