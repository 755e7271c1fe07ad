import { expect, test } from 'vitest';
import { Plugins } from '../../src/plugins/registry.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { packagePath } from '../../src/support/package-path.ts';
import { ptpemu } from '../support/cli.ts';

const MODULES = {
  'a.mjs': 'export const servos = { a1() {}, a2() {} }, rateEstimators = { a3() {} };',
  'b.mjs': 'export const linkDelayFilters = { b() {} };',
};
const A = expect.stringMatching(/^--plugin a\.mjs .*Set servo\.type to a1 or a2, or rateRatio\.estimator to a3$/);
const B = expect.stringMatching(/^--plugin b\.mjs .*Set linkDelayFilter\.type to b$/);

test.each([
  ['nothing is named', [{}], [A, B]],
  ['one node names one method', [{ nodes: { 2: { rateRatio: { estimator: 'a3' } } } }], [B]],
  ['each serves one point of a sweep', [{ servo: { type: 'a2' } }, { linkDelayFilter: { type: 'b' } }], []],
  [
    'only the grandmaster is left with it',
    [{ servo: { type: 'a1' }, nodes: { '1-2': { servo: { type: 'pi' } } } }],
    [A, B],
  ],
])('the unused modules are named when %s', async (_, documents, warnings) => {
  const plugins = await Plugins.load(Object.entries(MODULES).map(([name, code]) => ({ name, code, sha256: name })));
  const networks = documents.map((document) => compile(loadScenario({ hops: 2, ...document })));
  expect(plugins.warningsFor(networks)).toEqual(warnings);
});

const SHORT = '--duration 2s --settle 1s';
const ADVICE = 'Set servo.type to my-pi';

test.each([
  [`simulate ${SHORT}`, [ADVICE]],
  [`simulate ${SHORT} --workers 1 --sweep servo.type=pi,my-pi`, []],
  ['montecarlo --runs 1 --set servo.type=my-pi', ["This command's result does not depend on servo.type"]],
])('`%s` with a servo of its own advises %j', async (command, advice) => {
  const args = [...command.split(' '), '--hops', '1', '--plugin', packagePath('examples', 'my-pi.mjs')];
  const { stderr, exitCode } = await ptpemu(args);
  expect(exitCode).toBe(0);
  expect(stderr.match(/(?<=^warning: --plugin my-pi\.mjs has no effect: .*used\. ).*/gm) ?? []).toEqual(advice);
});
