// Reads the configuration files of stacks into a scenario, and makes a scenario of a ptp4l configuration by itself.
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { mismatch, refuse } from '../../support/refusal.ts';
import { Ptp4lSettings } from '../daemon/ptp4l-settings.ts';
import { isMapping, type Mapping } from '../schema/merge.ts';
import { readTextFile } from './text-file.ts';

/** Where distributions put the configurations that linuxptp ships. */
const SHIPPED = ['/usr/share/doc/linuxptp/configs', '/usr/share/doc/packages/linuxptp/configs'];

export const isConfigName = (name: string): boolean => /\.(cfg|conf)$/i.test(name);

/** A bare name that is not in `dir` may be one that linuxptp ships. */
export const findConfig = (name: string, dir: string): string | undefined =>
  [resolve(dir, name), ...(basename(name) === name ? SHIPPED.map((each) => join(each, name)) : [])].find(existsSync);

const configAt = (path: string) => ({ name: basename(path), text: readTextFile(path) });

function withConfig(node: unknown, dir: string, key: string): unknown {
  if (!isMapping(node) || node.stack === 'none') return node;
  // `stack: ptp4l` is short for its type.
  if (typeof node.stack === 'string') return { ...node, stack: { type: node.stack } };
  if (!isMapping(node.stack) || typeof node.stack.config !== 'string') return node;
  const { config } = node.stack;
  const path = findConfig(config, dir) ?? refuse(`${key}stack.config`, mismatch('a file that exists', config));
  return { ...node, stack: { ...node.stack, config: configAt(path) } };
}

/** A scenario's keys with the text of each `stack.config` in place of its path, which is relative to `dir`. */
export function withConfigs(layer: Mapping, dir: string): Mapping {
  const { nodes } = layer;
  const own = withConfig(layer, dir, '') as Mapping;
  if (!isMapping(nodes)) return own;
  const entries = Object.entries(nodes).map(([key, node]) => [key, withConfig(node, dir, `nodes.${key}.`)]);
  return { ...own, nodes: Object.fromEntries(entries) };
}

/** Options that were meant for the daemons of some nodes would, at the top level, put a daemon on all the others too. */
export function checkOptionsHaveStack(stack: unknown, nodes: unknown): void {
  if (!isMapping(stack) || Object.keys(stack).join() !== 'options' || !isMapping(nodes)) return;
  const key = Object.entries(nodes).find(
    ([, node]) => isMapping(node) && isMapping(node.stack) && node.stack.type,
  )?.[0];
  if (key === undefined) return;
  refuse(
    'stack.options',
    `only some nodes have a stack. Give nodes.${key}.stack.options, or stack.type to run one on every node`,
  );
}

/** The oscillator for a configuration that comes with no scenario. It is what ptp4l's default gains are made for. */
export const CRYSTAL_AT_REST = { type: 'constant', offset: { uniform: ['-50ppm', '50ppm'] } };

/** The settings that a configuration may have which keep a node from serving time, or from taking it, and what they allow. */
const SERVES = { slaveOnly: 0, gmCapable: 1 };
const FOLLOWS = { masterOnly: 0, inhibit_delay_req: 0 };

/**
 * A chain of ptp4l with one configuration. Where that fits only some places in a chain, the others get the options that
 * they need.
 */
export function scenarioOfConfig(path: string): Mapping {
  const config = configAt(path);
  // ptp4l would take it, and the verdict would be on its defaults.
  if (config.text.trim() === '') refuse(path, 'the file is empty, but expected a configuration of ptp4l');
  const settings = new Ptp4lSettings(config.text);
  const changesTo = (needed: Record<string, number>) =>
    Object.entries(needed).filter(([name, value]) => settings.number(name, value) !== value);
  const ordinary = settings.isTransparent ? { clock_type: 'OC', free_running: 0 } : {};
  const optionsOf = (options: Mapping) => (Object.keys(options).length > 0 ? { stack: { options } } : {});
  const serves = Object.fromEntries(changesTo(SERVES));
  // An automotive grandmaster's configuration has nothing for a follower, which hears no Announce to name its parent.
  const hasFollowingPort = [...settings.sections.keys()].some((_, port) => !settings.number('masterOnly', 0, port));
  const leadsOnly = changesTo(FOLLOWS).length > 0 && !(hasFollowingPort && settings.sections.size > 1);
  const follows = leadsOnly && { ...FOLLOWS, ...(settings.word('BMCA') === 'noop' && { ignore_source_id: 1 }) };
  // A clock of a class below 128 never follows.
  const unranked = settings.number('clockClass', 248) < 128 && { clockClass: 248 };
  const isEndStation = 'slaveOnly' in serves && settings.word('BMCA') !== 'noop';
  return {
    description: `a chain of ptp4l with ${config.name}`,
    hops: isEndStation ? 1 : 3,
    settle: '120s',
    limits: { clock: '1us' },
    oscillator: CRYSTAL_AT_REST,
    stack: { type: 'ptp4l', config },
    nodes: {
      0: optionsOf({ ...ordinary, ...serves }),
      '1-last': optionsOf({ ...follows, ...unranked }),
      last: optionsOf(ordinary),
    },
  };
}
