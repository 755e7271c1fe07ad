// Loads users' modules, and gives each node its servo, rate estimator and link delay filter.
import type { MethodsOf } from '../device/hardware/world.ts';
import type { RateRatioConfig } from '../ptp/methods/method-config.ts';
import { BUILT_IN_METHODS, type RateSource } from '../ptp/methods/methods.ts';
import { maxRateOf } from '../ptp/methods/servo/servo.ts';
import { checkFeedForward } from '../scenario/compile/checks/servo.ts';
import type { Network } from '../scenario/model.ts';
import { messageOf } from '../support/errors.ts';
import { importModule } from '../support/process.ts';
import { escaped, oneOf, refuse, suggestion } from '../support/refusal.ts';
import { Guard } from './guard.ts';
import { ALL_KINDS, KINDS, usesAny } from './kinds.ts';
import type { MethodKind, Plugin } from './plugin.ts';
import type { PluginSource } from './source.ts';

function adviceFor(error: unknown, { name }: PluginSource): string {
  if (name.endsWith('ts') && error instanceof SyntaxError) return '. Compile TypeScript to JavaScript first';
  if (/\b(module|exports|require) is not defined/.test(messageOf(error))) return '. Write an ES module, with `export`';
  return '';
}

/**
 * Runs a plug-in's module from its text, not from its path. It can then import only Node's own modules, so that its
 * hash covers all of the user's code.
 */
async function evaluate(source: PluginSource): Promise<Plugin> {
  const url = `data:text/javascript;base64,${Buffer.from(source.code).toString('base64')}`;
  try {
    const exported = (await importModule(url)) as Plugin & { default?: Plugin };
    return { ...exported.default, ...exported };
  } catch (error) {
    const reason = /module specifier|resolve/i.test(messageOf(error))
      ? 'it imports another file or a package. A plug-in is one file, so bundle it, as with `esbuild --bundle --format=esm`'
      : messageOf(error).replaceAll(url, source.name) + adviceFor(error, source);
    return refuse(`--plugin ${source.name}`, escaped(reason));
  }
}

/**
 * The sources that each method may take the rate ratio from: its own, and those that it falls back on. A user's
 * estimator serves them all, or a built-in one would stand in for it unseen.
 */
const RATE_SOURCES: Readonly<Record<RateRatioConfig['method'], readonly RateSource[]>> = {
  'sync-nrr': ['sync-nrr', 'pdelay-nrr', 'successive-syncs'],
  'pdelay-nrr': ['pdelay-nrr', 'successive-syncs'],
  'successive-syncs': ['successive-syncs'],
  none: [],
};

/** The methods that users' modules give, beside the built-in ones. */
export class Plugins {
  private readonly modules: { readonly file: string; readonly plugin: Plugin }[] = [];

  /** Runs the modules. Throws an InputError that names the file, if one cannot be loaded or gives no sound method. */
  static async load(sources: readonly PluginSource[] = []): Promise<Plugins> {
    const plugins = new Plugins();
    for (const source of sources) plugins.add(source.name, await evaluate(source));
    return plugins;
  }

  /** What a `World` takes. Throws an InputError if the network names a method, of these kinds, that nothing gives. */
  methodsFor(network: Network, kinds: readonly MethodKind[] = ALL_KINDS): MethodsOf {
    for (const { protocol } of network.nodes)
      for (const kind of kinds) this.require(kind, KINDS[kind].nameIn(protocol));
    if (kinds.includes('servos')) checkFeedForward(network);
    if (this.modules.length === 0) return () => BUILT_IN_METHODS;
    return (node, nowNs?: () => number) => {
      const where = () => `node ${node}${nowNs ? `, model time ${nowNs() / 1e9} s` : ''}`;
      const find = <Of extends MethodKind>(kind: Of, name = '') => {
        const { file = '', plugin } = this.moduleWith(kind, name) ?? {};
        const factory = plugin?.[kind]?.[name] as NonNullable<Plugin[Of]>[string] | undefined;
        return factory && { factory, guard: new Guard(`the ${KINDS[kind].noun} ${name} of ${escaped(file)}`, where) };
      };
      return {
        servo(config) {
          const own = find('servos', config.type);
          if (!own) return BUILT_IN_METHODS.servo(config);
          const maxRate = maxRateOf(config);
          return own.guard.servo(() => own.factory({ ...config.options }, maxRate), maxRate);
        },
        rateEstimator(source, settings, intervalNs) {
          const { method, estimator, options } = settings.rateRatio;
          const own = RATE_SOURCES[method].includes(source) && find('rateEstimators', estimator);
          if (!own) return BUILT_IN_METHODS.rateEstimator(source, settings, intervalNs);
          return own.guard.rateEstimator(() => own.factory({ ...options }, intervalNs));
        },
        linkDelayFilter(config) {
          const own = find('linkDelayFilters', config.type);
          if (!own) return BUILT_IN_METHODS.linkDelayFilter(config);
          return own.guard.linkDelayFilter(() => own.factory({ ...config.options }, config.window));
        },
      };
    };
  }

  /** A line for each module that none of the networks takes a method from, in a command that runs these kinds. */
  warningsFor(networks: readonly Network[], kinds: readonly MethodKind[] = ALL_KINDS): string[] {
    return this.modules.flatMap(({ file, plugin }) => {
      const namesOf = (kind: MethodKind) => Object.keys(plugin[kind] ?? {});
      const given = ALL_KINDS.filter((kind) => namesOf(kind).length > 0);
      const usable = given.filter((kind) => kinds.includes(kind));
      if (usable.some((kind) => networks.some((network) => usesAny(network, kind, namesOf(kind))))) return [];
      const advice =
        usable.length > 0
          ? `Set ${usable.map((kind) => `${KINDS[kind].key} to ${oneOf(namesOf(kind))}`).join(', or ')}`
          : `This command's result does not depend on ${oneOf(given.map((kind) => KINDS[kind].key))}`;
      return escaped(`--plugin ${file} has no effect: none of its methods is used. ${advice}`);
    });
  }

  private add(file: string, plugin: Plugin): void {
    const key = `--plugin ${file}`;
    const methods = ALL_KINDS.flatMap((kind) =>
      Object.entries(plugin[kind] ?? {}).map((entry) => [kind, ...entry] as const),
    );
    if (methods.length === 0) refuse(key, `expected it to export ${oneOf(ALL_KINDS)}, each with factories by name`);
    for (const [kind, name, factory] of methods) {
      const taken = KINDS[kind].builtIn.includes(name) ? 'ptpemu' : this.moduleWith(kind, name)?.file;
      if (taken) refuse(key, escaped(`${taken} already has a ${KINDS[kind].noun} named ${name}. Choose another name`));
      if (typeof factory !== 'function')
        refuse(key, escaped(`expected ${kind}.${name} to be a function that makes one`));
    }
    this.modules.push({ file, plugin });
  }

  private moduleWith(kind: MethodKind, name: string) {
    return this.modules.find(({ plugin }) => Object.hasOwn(plugin[kind] ?? {}, name));
  }

  private require(kind: MethodKind, name: string | undefined): void {
    const { noun, key, builtIn } = KINDS[kind];
    if (name === undefined || builtIn.includes(name) || this.moduleWith(kind, name)) return;
    const known = [...builtIn, ...this.modules.flatMap(({ plugin }) => Object.keys(plugin[kind] ?? {}))];
    const choice =
      known.length > 0 ? `expected ${oneOf(known)}, but got ${name}. For a ${noun} of your own, give` : 'give';
    refuse(
      key,
      escaped(`${choice} --plugin FILE, a module that exports ${name} in its ${kind}${suggestion(name, known)}`),
    );
  }
}
