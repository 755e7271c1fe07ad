import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyzeInput } from '../../src/analyze/analyze.ts';
import { scratchDir } from '../support/cli.ts';

export { expectWithin, stream, times } from '../stats/helpers.ts';

export function fileOf(content, name = 'data.txt') {
  const path = join(scratchDir(), name);
  writeFileSync(path, Array.isArray(content) ? `${content.join('\n')}\n` : content);
  return path;
}

export const analyzed = (content, options = {}, name = undefined) => analyzeInput(fileOf(content, name), options);

/** A table of `count` phases in ns. Those that are undefined are missing. */
export const phaseRows = (count, phaseNsAt, intervalS = 1) => [
  'time_s,phase_ns',
  ...Array.from({ length: count }, (_, i) => `${i * intervalS},${phaseNsAt(i * intervalS, i) ?? ''}`),
];

export const named = ({ series }, pattern) => series.filter(({ name }) => pattern.test(name));
