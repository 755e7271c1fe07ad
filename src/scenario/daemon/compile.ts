// Compiles a node that an outside program runs. The program's own settings then stand in for the node's protocol keys,
// so that its links are checked, and its silences timed, by what it really sends.
import { constant, meanOf } from '../../physics/distribution.ts';
import { refuse } from '../../support/refusal.ts';
import type { NodeBehaviour, StackConfig } from '../model.ts';
import type { StackDocument } from '../schema/stack.ts';
import { familyOf } from '../schema/stack-types.ts';
import { Ptp4lSettings } from './ptp4l-settings.ts';

/** PTP states an interval as a power of two seconds. */
export const logIntervalOf = (ns: number): number => Math.round(Math.log2(ns / 1e9));

function argumentsOf({ options = [] }: StackDocument): string[] {
  const textOf = (value: string | number | boolean) => String(typeof value === 'boolean' ? Number(value) : value);
  return Array.isArray(options)
    ? options.map(textOf)
    : Object.entries(options).map(([name, value]) => `--${name}=${textOf(value)}`);
}

/** For a ptp4l with no configuration file. */
function ptp4lConfigOf({ protocol, syncIntervalNs, pdelayIntervalNs }: NodeBehaviour): string {
  const mechanism = protocol.delayMechanism.toUpperCase();
  const logDelayInterval = logIntervalOf(meanOf(pdelayIntervalNs));
  const settings = {
    network_transport: 'L2',
    delay_mechanism: mechanism,
    domainNumber: protocol.domainNumber,
    twoStepFlag: Number(protocol.twoStep),
    priority1: protocol.priority1,
    priority2: protocol.priority2,
    clockClass: protocol.clockClass,
    logSyncInterval: logIntervalOf(meanOf(syncIntervalNs)),
    logAnnounceInterval: logIntervalOf(protocol.announceIntervalNs),
    logMinDelayReqInterval: logDelayInterval,
    logMinPdelayReqInterval: logDelayInterval,
    announceReceiptTimeout: protocol.announceReceiptTimeout,
    ...(protocol.relay === 'transparent' && { clock_type: `${mechanism}_TC`, free_running: 1 }),
    ...(protocol.profile === 'gptp' && {
      transportSpecific: 1,
      ptp_dst_mac: '01:80:C2:00:00:0E',
      follow_up_info: 1,
      path_trace_enabled: 1,
      syncReceiptTimeout: protocol.syncReceiptTimeout,
    }),
  };
  return `[global]\n${Object.entries(settings)
    .map(([name, value]) => `${name} ${value}\n`)
    .join('')}`;
}

function asPtp4l(node: NodeBehaviour, stack: StackConfig): NodeBehaviour {
  const { config = ptp4lConfigOf(node), args } = stack;
  if (args.some((arg) => /^-[246AEPHSLsmq]*[if]/.test(arg)))
    refuse(
      'stack.options',
      'ptpemu gives ptp4l its interfaces and its file, so expected no -i or -f. Use stack.config',
    );
  const settings = new Ptp4lSettings(config, args);
  const ports = Array.from({ length: Math.max(1, settings.sections.size) }, (_, port) => port);
  const unicastKeys = ['unicast_master_table', 'inhibit_multicast_service'];
  if (unicastKeys.some((name) => ports.some((port) => settings.number(name, 0, port) > 0)))
    refuse(
      'stack.config',
      'it negotiates unicast, but emulated links carry no addresses. Use a multicast configuration',
    );
  const longestNs = (fallback: number, ...names: string[]) =>
    1e9 *
    2 ** Math.min(12, Math.max(...names.flatMap((name) => ports.map((port) => settings.number(name, fallback, port)))));
  const mechanism = settings.isTransparent
    ? settings.word('clock_type')?.slice(0, 3)
    : settings.word('delay_mechanism');
  if (mechanism === 'common_p2p')
    refuse('stack.config', 'COMMON_P2P needs a second ptp4l on the same node as its server. Use delay_mechanism P2P');
  const delayMechanism =
    mechanism === 'auto'
      ? node.protocol.delayMechanism
      : mechanism === 'p2p' || mechanism === 'none'
        ? mechanism
        : 'e2e';
  // An automotive follower asks for slower messages once it has locked.
  const orLater = (name: string) => (settings.number('msg_interval_request', 0) ? [name] : []);
  const delayKeys =
    delayMechanism === 'p2p'
      ? ['logMinPdelayReqInterval', ...orLater('operLogPdelayReqInterval')]
      : ['logMinDelayReqInterval'];
  return {
    ...node,
    protocol: {
      ...node.protocol,
      profile: settings.number('transportSpecific', 0) === 1 ? 'gptp' : 'default',
      delayMechanism,
      domainNumber: settings.number('domainNumber', 0),
      relay: settings.isTransparent ? 'transparent' : 'boundary',
      announceIntervalNs: longestNs(1, 'logAnnounceInterval'),
      announceReceiptTimeout: settings.number('announceReceiptTimeout', 3),
      priority1: settings.number('gmCapable', 1) ? settings.number('priority1', 128) : 255,
      priority2: settings.number('priority2', 128),
      clockClass: settings.number('clockClass', 248),
    },
    syncIntervalNs: constant(longestNs(0, 'logSyncInterval', ...orLater('operLogSyncInterval'))),
    pdelayIntervalNs: constant(longestNs(0, ...delayKeys)),
    stack: {
      ...stack,
      config,
      keepsTime: !(settings.isTransparent && settings.number('free_running', 0)),
      transports: ports.map((port) => settings.word('network_transport', port) ?? 'udpv4'),
    },
  };
}

export function withStack(
  { timeSource: _, servoOscillator: __, clockTarget: ___, ...own }: NodeBehaviour,
  document: StackDocument,
): NodeBehaviour {
  const { type, config } = document;
  if (typeof config === 'string')
    refuse('stack.config', 'its file has not been read. Load the scenario with loadScenario');
  const family = familyOf(type) ?? 'other';
  const stack: StackConfig = {
    type,
    family,
    ...(config && { config: config.text }),
    args: argumentsOf(document),
    keepsTime: true,
    transports: family === 'ptpd' ? ['udpv4'] : [],
  };
  // The daemon decides when it answers and passes on, so nothing is held for it.
  const node = {
    ...own,
    residenceNs: constant(0),
    turnaroundNs: constant(0),
    followUpProcessingNs: constant(0),
    stack,
  };
  // An unaware switch stays one, for `checkStacks` to refuse.
  return family === 'ptp4l' && own.protocol.relay !== 'unaware' ? asPtp4l(node, stack) : node;
}
