// The speed of ptp4l on emulated clocks: a chain with gPTP.cfg behind our grandmaster, with all processes on one core.
import { CLI, guarded, lacksDaemons } from '../test/support/stack.ts';
import type { Row } from './batch.ts';

async function wallSecondsOf(daemons: number, durationS: number): Promise<number> {
  const scenario = ['gPTP.cfg', '--hops', `${daemons}`, '--set', 'nodes.0.stack=none', '--set', 'limits=null'];
  const run = ['simulate', ...scenario, '--duration', `${durationS}s`, '--settle', '0s'];
  const { failed, stderr, durationMs } = await guarded(['taskset', '-c', '0', process.execPath, CLI, ...run]);
  if (failed) throw new Error(stderr);
  return durationMs / 1000;
}

export async function stackRows(): Promise<Row[]> {
  const lack = lacksDaemons('ptp4l');
  if (lack) return [['ptp4l on emulated clocks', `not measured: ${lack}`]];
  const rows: Row[] = [];
  for (const [daemons, durationS] of [
    [10, 360],
    [100, 360],
  ] as const) {
    const [startS, wholeS] = [await wallSecondsOf(daemons, 0.1), await wallSecondsOf(daemons, durationS)];
    rows.push([
      `${daemons} ptp4l for ${durationS} s, on one core`,
      `${(durationS / wholeS).toFixed(1)} times real time, of which ${startS.toFixed(1)} s is the start`,
    ]);
  }
  return rows;
}
