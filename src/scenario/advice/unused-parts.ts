// The parts of a setting that only some of its kinds read.
import { isMapping } from '../schema/merge.ts';
import { type NodeSettings, nodeSettings } from '../schema/node.ts';
import { overridesByNode } from '../schema/overrides.ts';
import type { Scenario } from '../schema/scenario.ts';

interface Parts {
  readonly key: keyof NodeSettings;
  readonly names: readonly string[];
  readonly reason: string;
  isUnused(settings: NodeSettings): boolean;
}

const ESTIMATOR = "a plug-in's estimator takes its settings from rateRatio.options";

const PARTS: readonly Parts[] = [
  {
    key: 'servo',
    names: ['tick'],
    reason: 'only the ticks servo steers by ticks',
    isUnused: ({ servo }) => servo.type !== 'ticks',
  },
  {
    key: 'rateRatio',
    names: ['window', 'minSpan', 'jumping', 'maxOffset', 'median', 'average'],
    reason: ESTIMATOR,
    isUnused: ({ rateRatio }) => rateRatio.estimator !== undefined,
  },
  {
    key: 'pdelayRate',
    names: ['window', 'median'],
    reason: ESTIMATOR,
    isUnused: ({ rateRatio }) => rateRatio.estimator !== undefined && rateRatio.method === 'pdelay-nrr',
  },
];

/** A line for each part that is given a value which no node reads. */
export function unusedParts(scenario: Scenario): string[] {
  const defaults = nodeSettings.parse({ rateRatio: { method: 'successive-syncs' } });
  const nodes = [...new Set(overridesByNode(scenario))].map((own) => ({ ...scenario, ...own }));
  return PARTS.flatMap(({ key, names, reason, isUnused }) =>
    names.flatMap((name) => {
      const valueIn = ({ [key]: setting }: Partial<NodeSettings>): unknown =>
        isMapping(setting) ? Reflect.get(setting, name) : undefined;
      const isIdle = (value: unknown) =>
        value !== undefined &&
        value !== valueIn(defaults) &&
        nodes.every((node) => valueIn(node) !== value || isUnused(node));
      const entries = Object.entries(scenario.nodes).filter(([, own]) => valueIn(own) !== valueIn(scenario));
      return [['', scenario] as const, ...entries.map(([entry, own]) => [`nodes.${entry}.`, own] as const)]
        .filter(([, settings]) => isIdle(valueIn(settings)) && isUnused({ ...scenario, ...settings }))
        .map(([prefix]) => `${prefix}${key}.${name} has no effect: ${reason}`);
    }),
  );
}
