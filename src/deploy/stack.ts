// What Compose and Swarm files have in common: the scenario, the mounted files and the quoting.
import { basename } from 'node:path';
import { InputError } from '../support/errors.ts';
import type { NodeContainer } from './layout.ts';

/** How the monitor's container gets the scenario. The nodes get it from the monitor. */
export type ScenarioSource =
  | { readonly kind: 'arguments'; readonly words: readonly string[] }
  | { readonly kind: 'inline'; readonly lines: readonly string[] }
  | { readonly kind: 'file' };

export const SCENARIO_FILE = 'scenario.json';

/** Linux starts no program with an environment variable of 128 KiB or more. */
const MAX_INLINE_BYTES = 120_000;

/** JSON in which nothing is special to YAML (characters past ASCII), Compose (`$`) or Swarm's templates (`{{`). */
const inertJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[$\u007f-\uffff]|\{(?=\{)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** `shorter` is another form of the scenario, for when the first is too long. */
export function inlineScenario(scenario: object, shorter?: object): ScenarioSource {
  const entries = Object.entries(scenario).filter(([, value]) => value !== undefined);
  const members = entries.map(
    ([key, value], index) => `  ${inertJson(key)}: ${inertJson(value)}${index < entries.length - 1 ? ',' : ''}`,
  );
  const bytes = members.join('\n').length;
  if (bytes > MAX_INLINE_BYTES) {
    if (shorter) return inlineScenario(shorter);
    throw new InputError(
      `the scenario has ${bytes} bytes, and a stack file can hold ${MAX_INLINE_BYTES}. Add --out DIR, which gives it a file of its own.`,
    );
  }
  return { kind: 'inline', lines: ['{', ...members, '}'] };
}

/** A file of the stack's folder, and where a container sees it. */
export interface MountedFile {
  /** Its name among a Swarm's configs. */
  readonly name: string;
  readonly path: string;
  readonly target: string;
}

/** What a Compose file and a Swarm stack file are written from. */
export interface Stack {
  readonly version: string;
  /** The folder with docker/ and grafana/, as the stack file names it. */
  readonly root: string;
  readonly scenario: ScenarioSource;
  readonly containers: readonly NodeContainer[];
  /** Mounted into the monitor and every node. */
  readonly plugins: readonly MountedFile[];
  readonly speed: number | 'auto';
  /** Whether run files are written by default. A run with no end would fill the disk. */
  readonly record: boolean;
}

export const IMAGES = {
  node: 'node:26.8.2-bookworm-slim',
  prometheus: 'prom/prometheus:v3.5.5',
  grafana: 'grafana/grafana:12.4.11',
};

export const SCENARIO_TARGET = '/etc/ptpemu/scenario.json';

export const mountedAt = (path: string, target: string): MountedFile => ({ name: basename(path), path, target });

export const monitorFiles = ({ scenario, plugins }: Stack): MountedFile[] => [
  ...(scenario.kind === 'file' ? [mountedAt(SCENARIO_FILE, SCENARIO_TARGET)] : []),
  ...plugins,
];

/** A setting that the environment variable PTPEMU_<name> overrides. */
export const setting = (name: string, fallback: string | number): string => `\${PTPEMU_${name}:-${fallback}}`;

/** A YAML scalar for text that Compose must not interpolate. */
export const literal = (text: string): string => JSON.stringify(text).replaceAll('$', () => '$$');

export const pathIn = (stack: Stack, path: string): string => literal(`${stack.root}/${path}`);

/** Joins blocks of lines, each line indented. */
export const indented = (spaces: number, lines: readonly string[]): string =>
  lines.map((line) => ' '.repeat(spaces) + line).join('\n');
