// What a group of processes uses, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const TICKS_PER_S = 100;

/** The fields of /proc/PID/stat that follow the command's name. */
function statOf(pid: number): string[] {
  const text = readFileSync(`/proc/${pid}/stat`, 'utf8');
  return text.slice(text.lastIndexOf(')') + 2).split(' ');
}

export function withChildren(pid: number): number[] {
  const isChild = (other: number) => {
    try {
      return Number(statOf(other)[1]) === pid;
    } catch {
      return false;
    }
  };
  return [pid, ...readdirSync('/proc').map(Number).filter(isChild)];
}

/** User and system time, of all threads. */
export const cpuSeconds = (pids: readonly number[]): number =>
  pids.map(statOf).reduce((sum, fields) => sum + Number(fields[11]) + Number(fields[12]), 0) / TICKS_PER_S;

const megabytes = (text: string, field: string): number =>
  (Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(text)?.[1]) * 1024) / 1e6;

export async function pssMb(pids: readonly number[]): Promise<number> {
  let total = 0;
  for (const pid of pids) total += megabytes(await readFile(`/proc/${pid}/smaps_rollup`, 'utf8'), 'Pss');
  return total;
}

/** The most resident memory that a process has had, or NaN once it has gone. */
export const peakRssMb = (pid: number): Promise<number> =>
  readFile(`/proc/${pid}/status`, 'utf8').then(
    (text) => megabytes(text, 'VmHWM'),
    () => Number.NaN,
  );

export async function coresOver(pids: readonly number[], seconds: number): Promise<number> {
  const [beforeS, startMs] = [cpuSeconds(pids), performance.now()];
  await sleep(seconds * 1000);
  return (cpuSeconds(pids) - beforeS) / ((performance.now() - startMs) / 1000);
}
