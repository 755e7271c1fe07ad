// npx tsx bench/analyze.ts [SAMPLES], after a build. Prints the time and memory that analyze takes, as Markdown.
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { RandomStream } from '../src/physics/random.ts';

const samples = Number(process.argv[2] ?? 1e7);
const noise = new RandomStream(1, 0, 0, 'analysis');
const offsetNs = (i: number) => (5 * noise.normal(i)).toFixed(3);
const BATCH = 100_000;
const USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** One sample in 100,000 is missing, as a record with gaps needs more memory. */
const FORMS: Record<string, (i: number) => string> = {
  'one column': (i) => `${offsetNs(i)}e-9`,
  'seconds and phase': (i) => `${i / 16},${offsetNs(i)}e-9`,
  'dates and phase': (i) => `${new Date(1.7e12 + 125 * i).toISOString()},${offsetNs(i)}e-9`,
  'a ptp4l log': (i) =>
    `ptp4l[${(i / 8).toFixed(3)}]: master offset ${Math.round(Number(offsetNs(i)))} s2 freq -10000 path delay 500`,
  'a chrony tracking log': (i) =>
    `${new Date(1.7e12 + 1000 * i).toISOString().slice(0, 19).replace('T', ' ')} PHC0 1 -3.541 0.075 ${offsetNs(i)}e-09 N 1 2.940e-09 0.000e+00`,
};

const dir = mkdtempSync(join(tmpdir(), 'ptpemu-bench-'));
try {
  console.log(`| ${samples} samples, with a mask | Wall time | CPU time | Peak memory |\n|---|---|---|---|`);
  for (const [name, lineOf] of Object.entries(FORMS)) {
    const path = join(dir, 'data.txt');
    for (let first = 0; first < samples; first += BATCH) {
      appendFileSync(path, Array.from({ length: BATCH - 1 }, (_, i) => `${lineOf(first + i)}\n`).join(''));
    }
    const args = [
      '--import',
      USAGE,
      'dist/cli.js',
      'analyze',
      path,
      '--json',
      '--mask',
      'g8273.2-a',
      '--unit',
      's',
      '--time-unit',
      's',
    ];
    const { stderr, durationMs } = await execa(process.execPath, [
      ...args,
      ...(name === 'one column' ? ['--interval', '125ms'] : []),
    ]);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.split('\n').at(-1) ?? '') as NodeJS.ResourceUsage;
    const cpuS = (userCPUTime + systemCPUTime) / 1e6;
    console.log(
      `| ${name} | ${(durationMs / 1e3).toFixed(1)} s | ${cpuS.toFixed(1)} s | ${(maxRSS / 1024).toFixed(0)} MB |`,
    );
    rmSync(path);
  }
} finally {
  rmSync(dir, { recursive: true, force: true });
}
