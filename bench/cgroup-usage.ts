import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cgroupsOf } from '../test/support/docker-engine.ts';

const numberAfter = (path: string, pattern: RegExp) => Number(pattern.exec(readFileSync(path, 'utf8'))?.[1] ?? 0);

/** CPU time of all of an engine's containers, their health checks included. */
export function containersCpuS(engineName: string): number {
  const groups = cgroupsOf(engineName);
  const v1 = groups.map((group) => join(group, 'cpuacct.usage')).find(existsSync);
  return v1 ? numberAfter(v1, /(\d+)/) / 1e9 : numberAfter(join(groups[0], 'cpu.stat'), /usage_usec (\d+)/) / 1e6;
}

/** CPU time of the whole machine, which takes in the engine and the kernel's bridge. */
export function machineCpuS(): number {
  const [user, nice, system, , , irq, softIrq] = readFileSync('/proc/stat', 'utf8').split(/\s+/).slice(1).map(Number);
  return (user + nice + system + irq + softIrq) / 100;
}

/** Proportional set size of an engine's containers, and of the engine with its shims. */
export function memoryMb(engineName: string, engineDir: string): { containers: number; engine: number } {
  const total = { containers: 0, engine: 0 };
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const has = (file: string, text: string) => readFileSync(`/proc/${pid}/${file}`, 'utf8').includes(text);
      const part = has('cgroup', `/${engineName}/`) ? 'containers' : has('cmdline', engineDir) ? 'engine' : undefined;
      if (part) total[part] += numberAfter(`/proc/${pid}/smaps_rollup`, /^Pss:\s+(\d+)/m) / 1024;
    } catch {
      // The process ended meanwhile.
    }
  }
  return total;
}
