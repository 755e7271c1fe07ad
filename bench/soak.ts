// A long live run with a fault every minute, and its replay in virtual time.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { cliPath } from '../test/support/cli.ts';
import type { Row } from './batch.ts';
import { measureLive, PORT } from './live-chain.ts';

const FAULTS = [
  'cut --link 49-50 --for 5s',
  'loss probability=5% for=20s',
  'stop --node 30 --for 5s',
  'phase-step --node 7 --step -5us',
  'frequency-step --node 70 --step 1ppm',
];

const ptpemu = (...args: string[]) => execa(process.execPath, [cliPath, ...args]);

/** The hash of the sorted rows before a model time. A run that is stopped ends at another Sync at each node. */
const hashOfRows = async (dir: string, untilS: number) =>
  (
    await execa(
      'awk',
      [
        '-F,',
        `NR == 1 { for (i = 1; i <= NF; i++) if ($i == "time_s") c = i; next } $c < ${untilS}`,
        join(dir, 'samples.csv'),
      ],
      { buffer: false },
    )
      .pipe('sort', [], { buffer: false })
      .pipe('cksum')
  ).stdout;

export async function soakRows(minutes: number): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-bench-'));
  const [live, replay] = [join(dir, 'live'), join(dir, 'replay')];
  try {
    const { periods } = await measureLive({
      ...{ hops: 100, flags: ['--out', live], warmUpS: 30, periods: Math.ceil(minutes), periodS: 60 },
      beforePeriod: (index) =>
        ptpemu('fault', ...(FAULTS[index % FAULTS.length] as string).split(' '), '--url', `http://127.0.0.1:${PORT}`),
    });
    const { durationS } = JSON.parse(
      (await ptpemu('simulate', join(live, 'summary.json'), '--out', replay, '--json')).stdout,
    );
    const [ours, theirs] = [await hashOfRows(live, durationS - 2), await hashOfRows(replay, durationS - 2)];
    const worstLagMs = periods.map(({ scrapes }) => Math.max(...scrapes.map((scrape) => scrape.worstLagMs)).toFixed(0));
    return [
      ['A fault every minute: PSS after each', `${periods.map(({ pssMb }) => pssMb.toFixed(0)).join(', ')} MB`],
      ['A fault every minute: worst lag in each', `${worstLagMs.join(', ')} ms`],
      [
        `Its samples, against a replay of its ${durationS.toFixed(0)} s`,
        ours === theirs ? `the same (${ours})` : 'DIFFERENT',
      ],
    ];
  } finally {
    rmSync(dir, { recursive: true });
  }
}
