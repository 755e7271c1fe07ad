// Results of each kind that ptpemu writes, and the ways in which their files are damaged.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { analyzeInput } from '../../src/analyze/analyze.ts';
import { rulingsOf as rulingsOfAnalysis } from '../../src/analyze/rulings.ts';
import { rulingsOf } from '../../src/results/limits/verdict.ts';
import { mergeShards } from '../../src/study/replications/merge.ts';
import { InputError } from '../../src/support/errors.ts';
import { worstResult } from '../../src/verdict/judge.ts';
import { loadInputs } from '../../src/views/report/inputs.ts';
import { ptpemu } from '../support/cli.ts';

const CHAIN = ['--hops', '3', '--duration', '16s', '--settle', '6s', '--set', 'linkDelay=5us'];
const STUDY = ['simulate', ...CHAIN, '--replications', '4', '--workers', '1'];
const faults = (...list) => ['--set', `faults=${JSON.stringify(list)}`];
// Each is short, and reaches only the last node, so that little has to be lost for the miss to go.
const SPIKE = faults({ at: '12s', for: '250ms', type: 'asymmetry', link: [2, 3], asymmetry: '3us' });
const HOLDOVER = faults(
  { at: '12s', type: 'cut', link: [2, 3] },
  { at: '13s', type: 'frequency-step', node: 3, step: '2ppm' },
);
const STOPPED = faults(
  { at: '9s', for: '250ms', type: 'asymmetry', link: [2, 3], asymmetry: '3us' },
  { at: '10s', type: 'stop', node: 3 },
);
const BIASED = ['--set', 'nodes.3.linkAsymmetry=2us'];

/** For each kind, the command that makes a healthy result, and what makes it miss 1 µs. */
export const RESULT_KINDS = {
  run: [['simulate', ...CHAIN], SPIKE, HOLDOVER, STOPPED],
  study: [STUDY, SPIKE, STOPPED],
  sweep: [[...STUDY, '--sweep', 'residence=1ms,2ms'], HOLDOVER],
  shards: [STUDY, SPIKE],
  montecarlo: [['montecarlo', '--hops', '3', '--runs', '500', '--set', 'linkDelay=5us'], BIASED],
  budget: [['budget', ...CHAIN, '--runs', '200', '--workers', '1'], BIASED],
};

export async function writeResult(kind, flags, dir) {
  mkdirSync(dir, { recursive: true });
  const [command] = RESULT_KINDS[kind];
  const shards =
    kind === 'shards'
      ? [
          ['--shard', '1/2'],
          ['--shard', '2/2'],
        ]
      : [[]];
  for (const shard of shards) {
    const { stderr } = await ptpemu([...command, ...flags, ...shard, '--limit', '1us', '--out', dir]);
    if (/^error/m.test(stderr)) throw new Error(stderr);
  }
}

const pathsIn = (value, path = []) =>
  value !== null && typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...pathsIn(inner, [...path, key])])
    : [];

/** Changes a value of a JSON document, at any depth. Most values tell nothing of the miss, so those that may are preferred. */
function editJson(text, at, edit) {
  const document = JSON.parse(text);
  const all = pathsIn(document);
  const telling = all.filter((path) =>
    /^(points\.\d\.)?(hops|nodes|limit)?(\.(2|3|draws))?(\.?\w*(MaxAbs|maxAbs|amples|peak)\w*)?$|^\w+$/.test(
      path.join('.'),
    ),
  );
  const paths = at % 4 > 0 && telling.length > 0 ? telling : all;
  const path = paths[at % paths.length];
  edit(
    path.slice(0, -1).reduce((inner, key) => inner[key], document),
    path.at(-1),
  );
  return JSON.stringify(document);
}

const editLines = (text, at, edit) => {
  const lines = text.split('\n');
  edit(lines, at % lines.length);
  return lines.join('\n');
};

const DAMAGES = {
  truncate: (text, at) => text.slice(0, at % text.length),
  'delete lines': (text, at, size) => editLines(text, at, (lines, index) => lines.splice(index, size)),
  'garble bytes': (text, at, size) =>
    text.slice(0, at % text.length) + '#'.repeat(size) + text.slice((at % text.length) + size),
  'delete a value': (text, at) =>
    text.startsWith('{')
      ? editJson(text, at, (owner, key) => (Array.isArray(owner) ? owner.splice(Number(key), 1) : delete owner[key]))
      : text.replace(new RegExp(`^${1 + (at % 3)},.*\n`, 'gm'), ''),
  'blank a value': (text, at, size) =>
    text.startsWith('{')
      ? editJson(text, at, (owner, key) => Reflect.set(owner, key, null))
      : text.replace(new RegExp(`(?<=,)-?\\d{${3 + (size % 2)},}\\.\\d{3}(?=,)`, 'g'), ''),
  'delete the file': () => undefined,
};

/** No reader could tell a number that was changed to another valid number, so no damage does that. */
export const resultDamage = fc.noBias(
  fc.record({
    how: fc.constantFrom(...Object.keys(DAMAGES), 'delete a value', 'blank a value'),
    file: fc.nat(),
    at: fc.nat(),
    size: fc.integer({ min: 1, max: 40 }),
  }),
);

export function damageResult(dir, { how, file, at, size }) {
  const names = readdirSync(dir, { recursive: true })
    .filter((name) => /\.(json|csv)$/.test(name))
    .sort();
  const path = join(dir, names[file % names.length]);
  const damaged = DAMAGES[how](readFileSync(path, 'utf8'), at, size);
  if (damaged === undefined) rmSync(path);
  else writeFileSync(path, damaged);
}

const limits = { te: 1000 };

async function reported(path, options = {}) {
  const [{ sections }] = await loadInputs([path], { limits, ...options });
  return sections.flatMap(({ judgements }) => judgements.flatMap(({ rulings, asked }) => (asked ? rulings : [])));
}

const analyzed = async (path, options) => rulingsOfAnalysis(await analyzeInput(path, options));
const ONE_LINE = { name: 'one line', limits: [{ measure: 'maxAbs', ns: limits.te }] };

const READERS = {
  run: [
    reported,
    (dir) => reported(dir, { fromS: 7 }),
    (dir) => analyzed(dir, { limits }),
    (dir) => analyzed(dir, { masks: [ONE_LINE] }),
  ],
  shards: [async (dir) => rulingsOf(mergeShards([dir], undefined).limit)],
};

/** The ways in which a user has a result of each kind judged. Each gives the result, or `refused`. */
export const readersOf = (kind) =>
  (READERS[kind] ?? [reported]).map((read) => async (dir) => {
    try {
      return worstResult((await read(dir)).map(({ result }) => result));
    } catch (error) {
      if (error instanceof InputError) return 'refused';
      throw error;
    }
  });
