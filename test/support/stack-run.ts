// Simulates a scenario with daemons through the guarded command, and reads the run's files.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { guardedCli } from './stack.ts';

/** The name of a file as it is, or else a scenario document, which is written into `dir`. */
export function scenarioFile(dir, scenario) {
  if (typeof scenario === 'string') return scenario;
  writeFileSync(join(dir, 'scenario.json'), JSON.stringify(scenario));
  return join(dir, 'scenario.json');
}

/** Works in a new folder within `parent`. Throws unless the run reaches its end, whatever its verdict. */
export async function simulateStacks(parent, scenario, args: string[] = []) {
  const dir = mkdtempSync(join(parent, 'run-'));
  const out = join(dir, 'out');
  const result = await guardedCli(['simulate', scenarioFile(dir, scenario), '--out', out, ...args], { cwd: dir });
  if (result.exitCode !== 0 && !result.stdout) throw new Error(`the run failed: ${result.stderr}`);
  const [names, ...lines] = readFileSync(join(out, 'samples.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const rows = lines.map((cells) =>
    Object.fromEntries(cells.map((text, i) => [names[i], text ? Number(text) : undefined])),
  );
  return {
    ...{ dir, out, exitCode: result.exitCode, stdout: result.stdout },
    log: (node) => readFileSync(join(out, 'stack-logs', `node-${node}.log`), 'utf8'),
    /** A node's values in a column of samples.csv. It throws if there are none, or one is missing. */
    column(node, name, fromS = 0, toS = Infinity) {
      const chosen = rows.filter((row) => row.node === node && row.time_s >= fromS && row.time_s < toS);
      if (chosen.length === 0 || chosen.some((row) => row[name] === undefined))
        throw new Error(`node ${node} lacks a ${name} from ${fromS} s to ${toS} s`);
      return chosen.map((row) => row[name]);
    },
    rows,
  };
}
