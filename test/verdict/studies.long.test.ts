import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { runPoints } from '../../src/study/replications/run-study.ts';
import { loadInputs } from '../../src/views/report/inputs.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { report, says } from './support-commands.ts';

describe('a study', () => {
  const STUDY = [
    'simulate',
    '--hops',
    '2',
    '--duration',
    '12s',
    '--limit',
    '1us',
    '--replications',
    '8',
    '--workers',
    '1',
  ];

  test('that is stopped is unknown, and so is a report on it', async () => {
    const [out, controller] = [scratchDir(), new AbortController()];
    const scenario = loadScenario({ hops: 2, duration: '12s', limit: '1us' });
    const onProgress = ({ finished }) => finished === 2 && controller.abort();
    const options = { replications: 50, workers: 1, out, signal: controller.signal, onProgress };
    expect((await runPoints([{ set: [], scenario }], options)).limit.result).toBe('unknown');
    expect(await report(out, '--limit', '1us')).toMatchObject(says(1, /only \d+ of the 50 planned replications/));
  });

  test("in shards: a shard's command judges its part and says so, and a report on it is unknown", async () => {
    const out = scratchDir();
    const own = await ptpemu([...STUDY, '--shard', '1/4', '--out', out]);
    expect(own).toMatchObject(says(0, /met: .* in 2 replications, which are only shard 1 of 4/));
    expect(await report(out, '--limit', '1us')).toMatchObject(says(1, /only 2 of the 8 .* merge all its shards/));
  });

  test('is counted in a report against the limit that is judged', async () => {
    const out = scratchDir();
    const sweep = [...STUDY, '--sweep', 'hops=1,2'].filter((_, i) => i !== 1 && i !== 2);
    await ptpemu([...sweep, '--out', out]);
    const { points } = JSON.parse((await ptpemu([...sweep, '--limit', '19ns', '--json'])).stdout);
    const counts = points.map(({ beyondLimit }) => beyondLimit.beyond);
    expect(counts.some((count) => count > 0 && count < 8)).toBe(true);
    const cells = async () => {
      const [{ tables }] = await loadInputs([out], { limits: { te: 19 } });
      return tables[0].table.slice(1).map((row) => row.slice(-2).join(' '));
    };
    expect(await cells()).toEqual(
      points.map(({ limit }, i) => expect.stringMatching(`^${counts[i]} .* ${limit.result}$`)),
    );
    rmSync(join(out, 'replications'), { recursive: true });
    expect((await cells()).at(-1)).toMatch(/ (-|ns) missed$|^(-|[\d.]+ ns) missed$/);
  });
});

test('a search says when its edge is only where the verdict becomes unknown', async () => {
  const flags = ['--hops', '1', '--duration', '14s', '--set', 'faults=[{type: cut, link: [0,1], at: 11s}]'];
  const searched = await ptpemu(['simulate', ...flags, '--limit', '1ms', '--find', 'faults.0.at=11s..13.9s']);
  expect(searched).toMatchObject(says(0, /The edge may lie further, as 13.\ds cannot be judged/));
});
