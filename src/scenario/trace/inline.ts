import { refuse } from '../../support/refusal.ts';
import type { NodeOverride } from '../schema/node.ts';
import { type OscillatorTerm, TRACE_FILE_KEYS, type TraceTerm } from '../schema/oscillator.ts';
import type { Scenario } from '../schema/scenario.ts';
import type { TraceFiles } from './files.ts';
import type { Trace } from './read.ts';

function checkPoints(term: TraceTerm, key: string): void {
  const [name, values] = term.type === 'frequency-trace' ? ['valuesPpm', term.valuesPpm] : ['valuesC', term.valuesC];
  const { timesS } = term;
  if (!timesS || !values) refuse(key, `expected a file, or both timesS and ${name}`);
  if (timesS.length !== values.length) {
    refuse(`${key}.${name}`, `expected a value for each of the ${timesS.length} times, but got ${values.length}`);
  }
  const early = timesS.findIndex((timeS, i) => timeS < (timesS[i - 1] ?? 0));
  if (early >= 0) refuse(`${key}.timesS.${early}`, `expected at least ${timesS[early - 1]}, but got ${timesS[early]}`);
  if (timesS.length > 1 && timesS[0] === timesS.at(-1))
    refuse(`${key}.timesS`, 'all the times are equal, so the trace has zero length');
  const idle = TRACE_FILE_KEYS.find((fileKey) => Reflect.get(term, fileKey) !== undefined);
  if (idle) refuse(`${key}.${idle}`, 'it says how to read a file, but this trace has none');
}

type Read = (path: string, term: TraceTerm) => Trace;

function inlineTerm(term: OscillatorTerm, key: string, read: Read): OscillatorTerm {
  if (term.type !== 'frequency-trace' && term.type !== 'temperature-trace') return term;
  if (term.file === undefined) {
    checkPoints(term, key);
    return term;
  }
  const { timesS, values } = read(term.file, term);
  return term.type === 'frequency-trace'
    ? { type: term.type, repeat: term.repeat, timesS, valuesPpm: values }
    : { type: term.type, repeat: term.repeat, timesS, curve: term.curve, valuesC: values };
}

function inlineOscillator<Word extends string>(
  document: Word | OscillatorTerm | OscillatorTerm[],
  key: string,
  read: Read,
) {
  if (typeof document === 'string') return document;
  return Array.isArray(document)
    ? document.map((term, i) => inlineTerm(term, `${key}.${i}`, read))
    : inlineTerm(document, key, read);
}

function inlineSettings<Settings extends NodeOverride>(settings: Settings, read: Read, prefix = ''): Settings {
  const { oscillator, clockTarget, timeSource, servo } = settings;
  const within = <Part extends { oscillator?: string | OscillatorTerm | OscillatorTerm[] }>(
    part: Part,
    key: string,
  ): Part =>
    part.oscillator
      ? { ...part, oscillator: inlineOscillator(part.oscillator, `${prefix}${key}.oscillator`, read) }
      : part;
  return {
    ...settings,
    ...(oscillator && { oscillator: inlineOscillator(oscillator, `${prefix}oscillator`, read) }),
    ...(typeof clockTarget === 'object' && { clockTarget: within(clockTarget, 'clockTarget') }),
    ...(timeSource && { timeSource: within(timeSource, 'timeSource') }),
    ...(servo && { servo: within(servo, 'servo') }),
  };
}

/** Puts each trace's points in place of its file, so that a resolved scenario needs no other file. */
export function inlineTraces(resolved: Scenario, files: TraceFiles, onNote?: (text: string) => void): Scenario {
  const read: Read = (path, term) => {
    const trace = files.read(path, term);
    onNote?.(trace.note);
    return trace;
  };
  const nodes = Object.entries(resolved.nodes).map(([key, own]) => [key, inlineSettings(own, read, `nodes.${key}.`)]);
  return { ...inlineSettings(resolved, read), nodes: Object.fromEntries(nodes) };
}
