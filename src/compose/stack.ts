import type { NodeContainer } from './layout.ts';
import type { ScenarioSource } from './scenario-source.ts';

/** What a Compose file and a Swarm stack file are written from. */
export interface Stack {
  readonly version: string;
  /** The folder with docker/ and grafana/, as the stack file names it. */
  readonly root: string;
  readonly scenario: ScenarioSource;
  readonly containers: readonly NodeContainer[];
  readonly speed: number;
  /** Whether run files are written by default. A run with no end would fill the disk. */
  readonly record: boolean;
}

export const IMAGES = {
  node: 'node:26.8.2-bookworm-slim',
  prometheus: 'prom/prometheus:v3.5.0',
  grafana: 'grafana/grafana:12.4.11',
};

export const SCENARIO_TARGET = '/etc/ptpemu/scenario.json';

/** A setting that the environment variable PTPEMU_<name> overrides. */
export const setting = (name: string, fallback: string | number): string => `\${PTPEMU_${name}:-${fallback}}`;

/** A YAML scalar for text that Compose must not interpolate. */
export const literal = (text: string): string => JSON.stringify(text).replaceAll('$', () => '$$');

export const pathIn = (stack: Stack, path: string): string => literal(`${stack.root}/${path}`);

/** Joins blocks of lines, each line indented. */
export const indented = (spaces: number, lines: readonly string[]): string =>
  lines.map((line) => ' '.repeat(spaces) + line).join('\n');
