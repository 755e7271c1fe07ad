// Finds the stack to test on the emulated clock, and reads from its configuration how to speak to it.

import { meanOf } from '../../physics/distribution.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { logIntervalOf } from '../../scenario/daemon/compile.ts';
import { Ptp4lSettings } from '../../scenario/daemon/ptp4l-settings.ts';
import { CRYSTAL_AT_REST, isConfigName } from '../../scenario/files/stack-configs.ts';
import { loadScenario, type ScenarioOverrides } from '../../scenario/load/load.ts';
import type { Network, NodeConfig, StackConfig, TransportName } from '../../scenario/model.ts';
import { nodeIn } from '../../scenario/names.ts';
import { familyOf } from '../../scenario/schema/stack-types.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { InputError } from '../../support/errors.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import { nameOf } from '../../support/text.ts';
import type { Emulated, Settings } from '../settings.ts';

type StackNode = NodeConfig & { readonly stack: StackConfig };

/** What the tester and the stack must agree on, by the names of the flags' values. */
interface Link {
  readonly profile: Settings['profile'];
  readonly domain: number;
  readonly delayMechanism: Emulated['delayMechanism'];
  readonly transport: TransportName;
}

/** Only what the user gave. */
export interface SubjectOptions extends Partial<Link>, Pick<ScenarioOverrides, 'set' | 'seed'> {
  readonly program?: Programs;
  readonly node?: number | string;
  readonly relay?: boolean;
}

export interface Subject extends Omit<Link, 'delayMechanism'> {
  readonly network: Network;
  readonly node: StackNode;
  /** The tester's, one for each of the stack's ports. */
  readonly interfaces: readonly string[];
  readonly emulated: Emulated;
}

const FLAGS = { profile: 'profile', domain: 'domain', delayMechanism: 'delay-mechanism', transport: 'transport' };
const TRANSPORTS: Record<string, TransportName> = { l2: 'ethernet', udpv4: 'udp4', udpv6: 'udp6' };

/** A scenario whose node 1 is the program with its configuration, unchanged. Without one, the flags set it up. */
function documentOf(config: string | undefined, { program = {}, profile, domain, delayMechanism }: SubjectOptions) {
  const [type = 'ptp4l', second] = Object.keys(program);
  if (second) refuse('--program', `expected one program to test, but got ${type} and ${second}`);
  const isDefault = familyOf(type) === 'ptpd' || profile === 'default';
  const intervals = { syncInterval: '1s', pdelayInterval: '1s', announceInterval: '2s' };
  // The neighbours never run. They only make the network valid, which it is not with a transparent clock at an end.
  const ordinary = { stack: { options: { clock_type: 'OC' } } };
  return {
    ...(familyOf(type) === 'ptp4l' ? { hops: 2, nodes: { 0: ordinary, 2: ordinary } } : { hops: 1 }),
    ...(isDefault && { profile: 'default', relay: 'boundary', ...intervals }),
    delayMechanism: isDefault ? (delayMechanism ?? 'e2e') : 'p2p',
    domainNumber: domain ?? 0,
    oscillator: CRYSTAL_AT_REST,
    stack: { type, ...(config !== undefined && { config }) },
  };
}

function chooseNode({ nodes }: Network, wanted: number | string | undefined): StackNode {
  const stacks = nodes.filter((node): node is StackNode => node.stack !== undefined);
  if (stacks.length === 0)
    throw new InputError('no node of the scenario has a stack to test. Give one, as with --set nodes.1.stack=ptp4l');
  const id = nodeIn(wanted ?? (stacks[0] as StackNode).id, nodes, '--node');
  const expected = `a node that has a stack, such as ${nameOf((stacks[0] as StackNode).id, nodes)}`;
  return (
    stacks.find((node) => node.id === id) ?? refuse('--node', `expected ${expected}, but got ${nameOf(id, nodes)}`)
  );
}

/** What is known of the stack. The flags decide the rest. */
type Configured = Partial<Link & Pick<Emulated, 'onlyLeads' | 'logSyncInterval' | 'logAnnounceInterval'>>;

function ofPtp4l({ stack, protocol }: StackNode): Configured {
  const settings = new Ptp4lSettings(stack.config ?? '', stack.args);
  const sdoId = settings.number('transportSpecific', 0);
  if (sdoId > 1) refuse('stack.config', mismatch('transportSpecific 0 or 1, as the tester speaks no other', sdoId));
  return {
    profile: protocol.profile === 'gptp' && settings.word('BMCA') === 'noop' ? 'automotive' : protocol.profile,
    domain: protocol.domainNumber,
    delayMechanism: settings.word('delay_mechanism') === 'auto' ? undefined : protocol.delayMechanism,
    transport: TRANSPORTS[stack.transports[0] ?? ''],
    onlyLeads: settings.number('masterOnly', 0) === 1,
    logSyncInterval: settings.number('logSyncInterval', 0),
    logAnnounceInterval: settings.number('logAnnounceInterval', 1),
  };
}

/** Its file has `ptpengine:domain=1`, or `domain = 1` in a section. Options come last, and win. */
function ofPtpd({ stack: { config, args }, protocol }: StackNode): Configured {
  const text = [config, ...args].join('\n');
  const word = (name: string) =>
    [...text.matchAll(new RegExp(`^[ \\t]*(?:--)?(?:ptpengine:)?${name}\\s*=\\s*"?(\\w+)`, 'gim'))].at(-1)?.[1];
  const otherwise = config === undefined ? protocol : ({ domainNumber: 0, delayMechanism: 'e2e' } as const);
  const mechanisms = { E2E: 'e2e', P2P: 'p2p', DELAY_DISABLED: 'none' } as Record<string, Link['delayMechanism']>;
  return {
    profile: 'default',
    domain: Number(word('domain') ?? otherwise.domainNumber),
    delayMechanism: mechanisms[word('delay_mechanism')?.toUpperCase() ?? ''] ?? otherwise.delayMechanism,
    transport: word('transport') === 'ethernet' ? 'ethernet' : 'udp4',
  };
}

/** The node's keys stand for a configuration that cannot be read. They do not tell the automotive profile from gPTP. */
const ofOther = ({ protocol }: StackNode, { profile }: SubjectOptions): Configured => ({
  profile: protocol.profile === 'gptp' && profile === 'automotive' ? profile : protocol.profile,
  domain: protocol.domainNumber,
  delayMechanism: protocol.delayMechanism,
});

/** `source` is a configuration file or a scenario. Without one, `options.program` is tested. */
export function subjectOf(source: string | undefined, options: SubjectOptions, tell: (line: string) => void): Subject {
  const { set, seed, program } = options;
  const isScenario = source !== undefined && !isConfigName(source);
  if (!isScenario && options.node !== undefined) throw new InputError('--node needs a scenario');
  const scenario = loadScenario(isScenario ? source : documentOf(source, options), { set, seed }, tell);
  const network = compile(scenario);
  const node = chooseNode(network, isScenario ? options.node : 1);
  const { stack, protocol } = node;
  if (program && !Object.hasOwn(program, stack.type))
    refuse('--program', `node ${nameOf(node.id, network.nodes)} runs ${stack.type}, so expected ${stack.type}=COMMAND`);
  if (options.relay && stack.family === 'ptpd') refuse('--relay', 'ptpd has only one port');
  const configured = { ptp4l: ofPtp4l, ptpd: ofPtpd, other: ofOther }[stack.family](node, options);
  for (const [key, flag] of Object.entries(FLAGS) as [keyof Link, string][]) {
    const [given, own = given] = [options[key], configured[key]];
    if (given !== undefined && given !== own)
      refuse(`--${flag}`, `the stack's configuration has ${own}, but got ${given}. Leave the flag out`);
  }
  const { profile = 'gptp', domain = 0, transport = options.transport ?? 'ethernet' } = configured;
  return {
    ...{ network, node, profile, domain, transport },
    interfaces: options.relay || protocol.relay === 'transparent' ? ['cable-1', 'cable-2'] : ['cable-1'],
    emulated: {
      delayMechanism: configured.delayMechanism ?? options.delayMechanism ?? protocol.delayMechanism,
      keepsTime: stack.keepsTime,
      onlyLeads: configured.onlyLeads ?? false,
      logSyncInterval: configured.logSyncInterval ?? logIntervalOf(meanOf(node.syncIntervalNs)),
      logAnnounceInterval: configured.logAnnounceInterval ?? logIntervalOf(protocol.announceIntervalNs),
    },
  };
}
