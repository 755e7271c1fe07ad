import { readFileSync } from 'node:fs';
import { packagePath } from '../package-path.ts';

/** Results carry it, as another version's models may give other numbers for the same seed. */
export const ptpemuVersion: string = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
