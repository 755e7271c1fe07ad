import { escaped, refuse } from '../../support/refusal.ts';
import { compile } from '../compile/compile.ts';
import { layersOf } from '../files/layers.ts';
import { DEFAULT_PRESET } from '../files/presets.ts';
import { checkSize } from '../files/yaml.ts';
import type { Mapping } from '../schema/merge.ts';
import type { Scenario } from '../schema/scenario.ts';
import { TraceFiles } from '../trace/files.ts';
import { inlineTraces } from '../trace/inline.ts';
import { ambiguousKeys, WRITTEN_FILE, withoutDerivedBounds, writtenBeside, writtenForms } from './as-written.ts';
import { mergeLayers, resolve, type ScenarioOverrides } from './resolve.ts';

export type { Scenario, ScenarioOverrides };

const describeAmbiguous = (keys: readonly string[]): string =>
  `the change does not reach ${keys.join(', ')}, where the earlier value is spelt out. ` +
  `Add --set ${keys[0]}.KEY=null for each value there that should follow the change, or give the value that it should keep`;

/**
 * Resolves and checks a scenario: a preset's name, the path of a YAML or JSON file or of a run's summary.json, or a
 * document such as `{ extends: 'iec60802', hops: 5 }`. Throws an InputError that names the wrong key.
 * `onNote` is told what was read from each trace's file, and which settings a change of type has dropped.
 * `onWarning` is told of a change that some nodes do not inherit.
 */
export function loadScenario(
  source: string | object = DEFAULT_PRESET,
  overrides: ScenarioOverrides = {},
  onNote: (text: string) => void = () => {},
  onWarning: (text: string) => void = onNote,
): Scenario {
  const { layers: given, copies, summary } = layersOf(source);
  const kept = summary === undefined ? undefined : writtenBeside(summary, given[0] as Mapping, onNote);
  const isOnlyResolved = summary !== undefined && !kept;
  const first = isOnlyResolved ? [withoutDerivedBounds(given[0]) as Mapping] : (kept?.layers ?? given.slice(0, 1));
  const layers = [...first, ...given.slice(1)];
  const lack = `there is no ${WRITTEN_FILE} for ${summary}`;
  const merged = mergeLayers(layers, overrides, onNote);
  const resolved = resolve(merged);
  if (layers.length > 1 || overrides.set?.length || (overrides.hops ?? overrides.duration) !== undefined) {
    const ambiguous = ambiguousKeys(layers, overrides, resolved);
    if (ambiguous.length > 0 && isOnlyResolved)
      refuse('scenario', `${escaped(lack)}, so ${describeAmbiguous(ambiguous)}`);
    if (ambiguous.length > 0) onWarning(describeAmbiguous(ambiguous));
    if (isOnlyResolved)
      onNote(`${lack}, so defaults that follow from other keys, such as roles and settle, stay as in that run`);
  }
  const files = new TraceFiles({ ...kept?.copies, ...copies });
  const scenario = inlineTraces(resolved, files, onNote);
  if (isOnlyResolved && (files.copies.size > 0 || files.lacksCopy) && JSON.stringify(given[0]).includes('"timesS":'))
    onWarning(`${lack}, so a trace's new file does not inherit keys such as unit and timeUnit. Give them again`);
  checkSize(scenario, 'scenario');
  compile(scenario);
  if (!isOnlyResolved) writtenForms.set(scenario, { written: merged.written, files });
  return scenario;
}

/** A loaded scenario with some of its keys replaced. It keeps the written form of the original. */
export function withKeys(scenario: Scenario, changes: Mapping): Scenario {
  const [changed, written] = [loadScenario({ ...scenario, ...changes }), writtenForms.get(scenario)];
  if (written) writtenForms.set(changed, written);
  else writtenForms.delete(changed);
  return changed;
}
