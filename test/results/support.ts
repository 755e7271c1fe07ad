import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { RunRecorder } from '../../src/results/recorder.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';

export const fixtureDir = join(import.meta.dirname, 'fixtures', 'format-1');

export const scenarioOf = (document) => loadScenario({ extends: 'iec60802', hops: 2, settle: '0s', ...document });

export function recorderFor(document = {}, options = {}) {
  const scenario = scenarioOf(document);
  const network = compile(scenario);
  return { network, recorder: new RunRecorder(scenario, network, { mode: 'run', ...options }) };
}

/** A Sync that a locked node received. */
export const sampleAt = (node, timeS, changes = {}) => ({
  ...{ node, hop: node, grandmaster: 0, sequenceId: 1, timeNs: Math.round(timeS * 1e9), inSync: true },
  ...{ teNs: 0, filteredTeNs: 0, clockErrorNs: 0, offsetNs: 0, linkDelayNs: 500, rateRatioPpm: 0 },
  ...{ outstandingSyncs: 1, targetErrorNs: Number.NaN, targetInSync: false },
  ...changes,
});

export const HOLDOVER = {
  ...{ sequenceId: Number.NaN, teNs: Number.NaN, offsetNs: Number.NaN, inSync: false },
  ...{ linkDelayNs: Number.NaN, rateRatioPpm: Number.NaN, outstandingSyncs: Number.NaN },
};

export const readText = (...path) => readFileSync(join(...path), 'utf8');
export const readJson = (...path) => JSON.parse(readText(...path));

/** The rows of samples.csv as objects of text. It fails on a row that is not whole. */
export function readRows(dir) {
  const [header, ...lines] = readText(dir, 'samples.csv').split('\n');
  if (lines.pop() !== '') throw new Error('The last row has no line end');
  const names = header.split(',');
  return lines.map((line) => {
    const cells = line.split(',');
    if (cells.length !== names.length) throw new Error(`Not a whole row: ${line}`);
    return Object.fromEntries(cells.map((cell, i) => [names[i], cell]));
  });
}

export async function until(condition) {
  while (!condition()) await setTimeout(20);
}

/** No error but that which a test adds. */
export const EXACT = { timestampError: '0ns', timestampGranularity: '0ns', oscillator: 'ideal' };

/** What a stack's samples never have. */
export const STACK = {
  ...{ teNs: Number.NaN, filteredTeNs: Number.NaN, rateRatioPpm: Number.NaN, outstandingSyncs: Number.NaN },
};

/**
 * Gives a recorder, or a live run's state, made-up samples and readings at 8 a second. `valuesAt` gives the changes to a
 * perfect sample of a node at a time.
 */
export function feed(sink, network, fromS, toS, valuesAt = (_node, _timeS) => ({})) {
  for (const { id: node } of fromS === 0 ? network.nodes : [])
    sink.stateChange({ node, timeNs: 0, state: node === 0 ? 'grandmaster' : 'in-sync' });
  for (let timeS = fromS + 0.125; timeS <= toS; timeS += 0.125) {
    for (const { id: node, stack } of network.nodes) {
      const sample = sampleAt(node, timeS, { ...(node > 0 && valuesAt(node, timeS)), ...(stack && STACK) });
      if (node > 0) sink.sample(sample);
      sink.clockReading({ node, timeNs: sample.timeNs, aheadNs: sample.clockErrorNs });
    }
  }
}
