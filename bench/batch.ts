// The commands that run as fast as they can. Times are for the whole command, its start-up included.
import { createReadStream, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { execa } from 'execa';
import { cliPath } from '../test/support/cli.ts';
import { peakRssMb } from './processes.ts';

export type Row = [work: string, measured: string];

const PCAP_HEADER_BYTES = 24;
const ptpemu = (...args: string[]) => [process.execPath, cliPath, ...args];

export async function timed([command, ...args]: string[], input?: Readable) {
  const startMs = performance.now();
  const child = execa(command as string, args, { stdout: 'ignore', ...(input && { input }) });
  let peakMb = 0;
  const watch = setInterval(async () => {
    peakMb = (await peakRssMb(child.pid as number)) || peakMb;
  }, 100);
  await child.finally(() => clearInterval(watch));
  return { seconds: (performance.now() - startMs) / 1000, peakMb };
}

export async function simulateRows(): Promise<Row[]> {
  const rows: Row[] = [];
  let baseS: number | undefined;
  for (const [hops, durationS] of [
    [100, 1000],
    [100, 10_000],
    [1000, 1000],
  ] as const) {
    const command = ptpemu('simulate', '--hops', String(hops), '--duration', `${durationS}s`);
    const { seconds, peakMb } = await timed(['taskset', '-c', '0', ...command]);
    const cost = baseS ? `, ${(seconds / baseS).toFixed(1)} times the first` : '';
    baseS ??= seconds;
    rows.push([
      `\`simulate\`, ${hops} hops, ${durationS} s, one core`,
      `${seconds.toFixed(1)} s${cost}, ${(durationS / seconds).toFixed(0)} times real time, ${peakMb.toFixed(0)} MB`,
    ]);
  }
  return rows;
}

export async function studyRows(): Promise<Row[]> {
  const study = async (workers: string) =>
    (await timed(ptpemu('simulate', '--replications', '24', '--workers', workers))).seconds;
  const [oneS, twoS] = [await study('1'), await study('2')];
  const monteCarlo = await timed(ptpemu('montecarlo', '--runs', '100000'));
  return [
    [
      '24 replications of 360 s, 1 and 2 workers',
      `${oneS.toFixed(1)} s and ${twoS.toFixed(1)} s: ${(oneS / twoS).toFixed(2)} times the rate`,
    ],
    ['`montecarlo`, 100,000 runs of 100 hops', `${monteCarlo.seconds.toFixed(1)} s`],
  ];
}

export async function decodeRows(): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-bench-'));
  try {
    const file = join(dir, 'chain.pcap');
    await timed(ptpemu('simulate', '--duration', '60s', '--pcap', file));
    const fields = ['messagetype', 'sequenceid', 'domainnumber', 'correction.ns'].map((name) => `ptp.v2.${name}`);
    const tsharkFields = ['frame.number', ...fields, 'ptp.as.fu.tlvType'].flatMap((field) => ['-e', field]);
    const ours = await timed(ptpemu('decode', '--json', file));
    const theirs = await timed(['tshark', '-n', '-r', file, '-T', 'fields', ...tsharkFields]);

    const { size } = statSync(file);
    async function* gigabyte() {
      yield readFileSync(file).subarray(0, PCAP_HEADER_BYTES);
      for (let bytes = 0; bytes < 1e9; bytes += size) yield* createReadStream(file, { start: PCAP_HEADER_BYTES });
    }
    const large = await timed(ptpemu('decode', '--json', '-'), Readable.from(gigabyte(), { objectMode: false }));
    return [
      [
        `\`decode --json\`, ${(size / 1e6).toFixed(0)} MB`,
        `${ours.seconds.toFixed(1)} s for every field; tshark ${theirs.seconds.toFixed(1)} s for six`,
      ],
      ['`decode --json`, 1 GB on standard input', `${large.seconds.toFixed(0)} s, ${large.peakMb.toFixed(0)} MB`],
    ];
  } finally {
    rmSync(dir, { recursive: true });
  }
}
