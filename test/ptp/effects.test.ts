// The compiler refuses a timer or a message whose effects are not declared. Each case is a change to a copy of the source.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/support/package-path.ts';

const TIMERS = `import type { Platform } from './platform.ts'; import { Alarm } from './timers.ts'; declare const platform: Platform;
new Alarm(platform, { sends: 'Announce', on: 'own-port', runs: 'in-turn' }, 0, 0, () => {});
new Alarm(platform, { sends: 'Announce', runs: 'in-turn' }, 0, 0, () => {});
new Alarm(platform, { sends: 'nothing' }, 0, 0, () => {});
platform.setTimer({ instance: 0, port: 0, count: 0, token: undefined, expire() {} }, 1);
`;

test('an undeclared timer or message does not compile', { timeout: 60_000 }, async () => {
  const dir = mkdtempSync(join(tmpdir(), 'ptpemu-effects-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  for (const folder of ['ptp', 'wire']) cpSync(packagePath('src', folder), join(dir, folder), { recursive: true });
  writeFileSync(join(dir, 'ptp', 'new-timers.ts'), TIMERS);
  const types = join(dir, 'wire', 'types.ts');
  const added = "export type Message = (Header & { readonly messageType: 'Probe' }) |";
  writeFileSync(types, readFileSync(types, 'utf8').replace(/export type Message =\s*\|?/, added));
  const compilerOptions = { typeRoots: [packagePath('node_modules', '@types')] };
  writeFileSync(
    join(dir, 'tsconfig.json'),
    JSON.stringify({ extends: packagePath('tsconfig.json'), compilerOptions, include: ['ptp'] }),
  );
  writeFileSync(join(dir, 'package.json'), '{ "type": "module" }');

  const { stdout } = await execa(packagePath('node_modules', '.bin', 'tsc'), ['--pretty', 'false'], {
    cwd: dir,
    reject: false,
  });
  // The second line declares all, and so compiles.
  expect([...stdout.matchAll(/^ptp\/new-timers\.ts\((\d+)/gm)].map(([, line]) => Number(line))).toEqual([3, 4, 5]);
  expect(stdout).toMatch(/^ptp\/system\.ts.*'Probe' is missing.*MessageEffects/m);
  expect(stdout).toMatch(/^ptp\/instance\/instance\.ts.*lacks ending return statement/m);
});
