import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { describeVerdict } from '../../src/results/limits/verdict.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { readJson, recorderFor } from '../results/support.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { caseOf, released, report, run, says } from './support-commands.ts';

describe('a run that ends early', () => {
  async function aborted(out) {
    const controller = new AbortController();
    const onSample = ({ timeNs }) => timeNs > 20e9 && controller.abort();
    return simulate(loadScenario(caseOf('late-cut.yaml')), { out, onSample, signal: controller.signal });
  }

  test('is unknown, in the library, the report and analyze', async () => {
    const out = scratchDir();
    const { limit } = await aborted(out);
    expect(limit.result).toBe('unknown');
    const words =
      /cannot be judged: the run stopped after .* of the 3030 s planned\. Let it run .* from 10 s to 3030 s/;
    expect(describeVerdict(limit)).toMatch(words);
    expect(await report(out, '--limit', '1us')).toMatchObject(says(1, words));
    expect(await ptpemu(['analyze', out, '--limit', '1us'])).toMatchObject(says(1, words));
    expect(await report(out, '--limit', '1us', '--to', '19s')).toMatchObject(says(0, /met: .* from 10 s to 19 s/));
  });

  test.each([
    ['3030s', 1, /cannot be judged: the run stopped/],
    [undefined, 0, /met: .* from 10 s to \d/],
  ])('by a kill, with a duration of %s, gives the status %i', async (duration, exitCode, words) => {
    const out = scratchDir();
    const summary = await aborted(out);
    const opening = { ...summary, durationS: 0, hops: [], scenario: { ...summary.scenario, duration } };
    writeFileSync(join(out, 'summary.json'), JSON.stringify(opening));
    expect(await report(out, '--limit', '1us')).toMatchObject(says(exitCode, words));
    expect(await ptpemu(['analyze', out, '--limit', '1us'])).toMatchObject(says(exitCode, words));
  });

  test('still misses a limit that it has passed', async () => {
    expect(await report(released('interrupted'), '--limit', '1ns')).toMatchObject(says(1, /missed/));
  });

  test('is unknown in the files of the last release too', async () => {
    expect(readJson(released('interrupted'), 'summary.json').limit.result).toBe('met');
    expect(await report(released('interrupted'), '--limit', '1us')).toMatchObject(
      says(1, /cannot be judged: the run stopped/),
    );
  });
});

test.each([
  ['19.8s', 'unknown'],
  ['19.4s', 'missed'],
])('a cut and a frequency step at %s of 20 s are %s', async (at, result) => {
  const faults = [
    { at, type: 'cut', link: [0, 1] },
    { at, type: 'frequency-step', node: 1, step: '50ppm' },
  ];
  expect((await run({ hops: 1, faults })).limit.result).toBe(result);
});

test('the opening summary of a live run gains its live faults', () => {
  const out = scratchDir();
  const { recorder } = recorderFor({}, { out });
  recorder.addFault({ type: 'cut', link: [1, 2], atNs: 5e9 });
  expect(readJson(out, 'summary.json')).toMatchObject({
    durationS: 0,
    scenario: { faults: [{ type: 'cut', at: '5s' }] },
  });
});

test('a verdict says when the run ends before a fault', async () => {
  const { limit } = await run({ faults: [{ at: '20s', type: 'stop', node: 0 }] });
  expect(limit.covers).toBe("nodes 0-2 from 10 s to 20 s, before 1 of the scenario's faults");
});
