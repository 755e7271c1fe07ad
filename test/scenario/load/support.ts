import { dirname } from 'node:path';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { scratchDir } from '../../support/cli.ts';
import { saved } from '../support.ts';

export function load(source, set = []) {
  const [notes, warnings] = [[], []];
  const scenario = loadScenario(source, { set }, notes.push.bind(notes), warnings.push.bind(warnings));
  return { scenario, notes, warnings };
}

export async function folderOf(source, overrides = {}) {
  const out = scratchDir();
  await simulate(loadScenario(source, overrides), { out });
  return out;
}

/** As a release wrote it. */
export const releasedFolderOf = (document) =>
  dirname(saved({ 'summary.json': JSON.stringify({ formatVersion: 1, scenario: loadScenario(document) }) }));
