// The three kinds of plug-in method, and whether a node uses each.
import type { MethodSettings } from '../ptp/methods/method-config.ts';
import { LINK_DELAY_FILTERS, SERVOS } from '../ptp/methods/methods.ts';
import { NO_EFFECT, type Rule } from '../scenario/advice/no-effect.ts';
import type { Network } from '../scenario/model.ts';
import type { MethodKind } from './plugin.ts';

interface Kind {
  readonly noun: string;
  /** The scenario's key that names a method of this kind, and its value at a node. */
  readonly key: string;
  nameIn(settings: MethodSettings): string | undefined;
  readonly builtIn: readonly string[];
  /** Why a node makes no use of the method that it names. */
  readonly idle: Rule | undefined;
}

export const KINDS: Readonly<Record<MethodKind, Kind>> = {
  servos: {
    noun: 'servo',
    key: 'servo.type',
    nameIn: ({ servo }) => servo.type,
    builtIn: Object.keys(SERVOS),
    idle: NO_EFFECT.servo,
  },
  rateEstimators: {
    noun: 'rate estimator',
    key: 'rateRatio.estimator',
    nameIn: ({ rateRatio }) => rateRatio.estimator,
    builtIn: [],
    idle: NO_EFFECT.rateRatio,
  },
  linkDelayFilters: {
    noun: 'link delay filter',
    key: 'linkDelayFilter.type',
    nameIn: ({ linkDelayFilter }) => linkDelayFilter.type,
    builtIn: Object.keys(LINK_DELAY_FILTERS),
    idle: NO_EFFECT.linkDelayFilter,
  },
};

export const ALL_KINDS = Object.keys(KINDS) as MethodKind[];

/** Whether a node names one of these methods, and has a use for it. */
export function usesAny(network: Network, kind: MethodKind, names: readonly string[]): boolean {
  const { nameIn, idle } = KINDS[kind];
  return network.nodes.some((node) => names.some((name) => name === nameIn(node.protocol)) && !idle?.(node, network));
}
