import { basename } from 'node:path';
import type { NodeContainer } from './layout.ts';
import { SCENARIO_FILE, type ScenarioSource } from './scenario-source.ts';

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
