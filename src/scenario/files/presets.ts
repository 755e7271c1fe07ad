// Finds the built-in scenarios, which ship in the folder scenarios/.
import { readdirSync } from 'node:fs';
import { packagePath } from '../../support/package-path.ts';

export const DEFAULT_PRESET = 'iec60802';

export const presetPath = (name: string): string => packagePath('scenarios', `${name}.yaml`);

export const presetNames = (): string[] =>
  readdirSync(packagePath('scenarios'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length))
    .sort();
