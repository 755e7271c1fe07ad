import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { Plugins } from '../../src/plugins/registry.ts';
import { readPlugins } from '../../src/plugins/source.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { packagePath } from '../../src/support/package-path.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';

const SHORT = { hops: 3, duration: '12s', settle: '6s' };
const FLAGS = ['--hops', '3', '--duration', '12s', '--settle', '6s'];

const NAMING_OWN = {
  servos: { servo: { type: 'own' } },
  rateEstimators: { rateRatio: { estimator: 'own' } },
  linkDelayFilters: { linkDelayFilter: { type: 'own' } },
};
const ESTIMATOR = 'offset: 0, driftPerS: 0, update() {}, reset() {}';

function pluginWith(code, name = 'mine.mjs') {
  const path = join(scratchDir(), name);
  writeFileSync(path, code);
  return path;
}

async function samplesOf(document, plugins = []) {
  const samples = [];
  await simulate(loadScenario({ ...SHORT, ...document }), { plugins, onSample: (sample) => samples.push(sample) });
  return samples;
}

test("the manual's servo is the example file, and gives the samples of the built-in one", async () => {
  const example = packagePath('examples', 'my-pi.mjs');
  const [, shown] = /```js\n([^`]*)```/.exec(readFileSync(packagePath('docs/guide/07-try-an-algorithm.md'), 'utf8'));
  expect(readFileSync(example, 'utf8').endsWith(shown)).toBe(true);
  const builtIn = await samplesOf({});
  expect(await samplesOf({ servo: { type: 'my-pi' } }, [example])).toEqual(builtIn);
  expect(await samplesOf({ servo: { type: 'my-pi', options: { kp: 2 } } }, [example])).not.toEqual(builtIn);
});

test('a link delay filter that adds 40 ns adds that much TE at each hop', async () => {
  const plugin = pluginWith(
    'export const linkDelayFilters = { biased: ({ ns }) => ({ update: (delayNs) => delayNs + ns, reset() {} }) };',
  );
  const exact = { oscillator: 'ideal', timestampError: '0ns', timestampGranularity: '0ns' };
  const samples = await samplesOf({ ...exact, linkDelayFilter: { type: 'biased', options: { ns: 40 } } }, [plugin]);
  expect(samples.findLast(({ node }) => node === 3).teNs).toBeCloseTo(120, 2);
});

test.each([
  ['sync-nrr', {}, 6],
  ['sync-nrr', { sendDriftTrackingTlv: false }, 6],
  ['pdelay-nrr', {}, 6],
  ['successive-syncs', {}, 2],
])('with %s and %j, an estimator that says 2 ppm gives hop 3 a rate ratio of %d ppm', async (method, more, ppm) => {
  const plugin = pluginWith(
    'export default { rateEstimators: { fixed: () => ({ offset: 2e-6, driftPerS: 0, known: true, update() {}, reset() {} }) } };',
  );
  const samples = await samplesOf({ ...more, rateRatio: { method, estimator: 'fixed' } }, [plugin]);
  expect(samples.findLast(({ node }) => node === 3).rateRatioPpm).toBeCloseTo(ppm, 4);
});

test.each([
  ['sync-nrr', 'successive-syncs', 2e-6],
  ['pdelay-nrr', 'successive-syncs', 2e-6],
  ['successive-syncs', 'pdelay-nrr', 0],
])('with %s, the estimator of %s starts from %d', async (method, source, offset) => {
  const plugin = pluginWith(
    `export const rateEstimators = { own: () => ({ ${ESTIMATOR}, offset: 2e-6, known: true }) };`,
  );
  const network = compile(loadScenario({ hops: 1, rateRatio: { method, estimator: 'own' } }));
  const methods = (await Plugins.load(readPlugins([plugin]))).methodsFor(network)(1);
  expect(methods.rateEstimator(source, network.nodes[1].protocol, 1e9).offset).toBe(offset);
});

test('no built-in estimator stands in for one that never has a result', async () => {
  const plugin = pluginWith(`export const rateEstimators = { own: () => ({ ${ESTIMATOR}, known: false }) };`);
  const samples = await samplesOf(NAMING_OWN.rateEstimators, [plugin]);
  expect(samples.filter(({ node, teNs }) => node > 0 && Number.isFinite(teNs))).toEqual([]);
});

test.each([
  ['return NaN', 'update gave NaN'],
  ['return', 'update gave nothing'],
  ['throw new Error("no gain")', 'update threw: no gain'],
])('a servo that comes to `%s` ends the run, and what was written can be read', async (statement, reason) => {
  const plugin = pluginWith(
    `export const servos = { frail(_, n = 0) { return { restart: (r) => r, update(i) { if (++n < 40) return i.rateOffset; ${statement} } } } };`,
  );
  const out = scratchDir();
  const set = ['--set', 'nodes.2.servo.type=frail'];
  const { exitCode, stderr } = await ptpemu(['simulate', ...FLAGS, ...set, '--plugin', plugin, '--out', out]);
  expect(exitCode).toBe(1);
  expect(stderr).toMatch(new RegExp(`servo frail of mine.mjs failed at node 2, model time [56]\\.\\d+ s: ${reason}`));
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).interrupted).toBe(true);
  expect((await ptpemu(['report', out, '--out', join(out, 'report.html')])).stderr).not.toContain('error');
});

test.each([
  ['rateEstimators', `{ ${ESTIMATOR} }`, 'known gave nothing, but true or false was expected'],
  ['rateEstimators', `{ ${ESTIMATOR}, known: true, update() { this.known = NaN; } }`, 'known gave NaN'],
  ['rateEstimators', `{ ${ESTIMATOR}, known() { return false; } }`, 'known gave a value of type function'],
  ['rateEstimators', `{ ${ESTIMATOR}, known: true, async update() { throw 1; } }`, 'update gave a promise'],
  ['linkDelayFilters', '{ update: (ns) => ns }', 'it has no function reset'],
  ['servos', '{ update: 0, restart: Number }', 'update is 0, but a function was expected'],
  ['servos', 'undefined', 'its factory gave nothing, but an object was expected'],
])('in %s, a factory that makes `%s` ends the run', async (kind, made, reason) => {
  const plugin = pluginWith(`export const ${kind} = { own: () => (${made}) };`);
  const failure = { name: 'RunError', message: expect.stringMatching(`own of mine.mjs failed at node .*: ${reason}`) };
  await expect(samplesOf(NAMING_OWN[kind], [plugin])).rejects.toMatchObject(failure);
});

test('a run file records the plug-in, and only names its method', async () => {
  const [example, out] = [packagePath('examples', 'my-pi.mjs'), scratchDir()];
  await ptpemu(['simulate', ...FLAGS, '--set', 'servo.type=my-pi', '--plugin', example, '--out', out]);
  const sha256 = createHash('sha256').update(readFileSync(example)).digest('hex');
  expect(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')).plugins).toEqual([{ name: 'my-pi.mjs', sha256 }]);
  expect(await ptpemu(['simulate', join(out, 'summary.json')])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/servo\.type: .*--plugin FILE, a module that exports my-pi/),
  });
});

test('a study does not reuse the replications of a plug-in that has changed', async () => {
  const out = scratchDir();
  const meanNs = async (ns) => {
    const plugin = pluginWith(
      `export const linkDelayFilters = { fixed: () => ({ update: () => ${ns}, reset() {} }) };`,
    );
    const own = ['--set', 'linkDelayFilter.type=fixed', '--plugin', plugin];
    const { stdout } = await ptpemu(['simulate', ...FLAGS, ...own, '--replications', '2', '--out', out, '--json']);
    return JSON.parse(stdout).hops.at(-1).meanNs;
  };
  expect((await meanNs(500)) - (await meanNs(400))).toBeCloseTo(300, 0);
});

test.each([
  ['export const servos = {', /mine\.mjs: Unexpected end of input/],
  ["import './helper.mjs'; export const servos = {};", /imports another file or a package/],
  ['module.exports = { servos: {} };', /Write an ES module/],
  ['export const servo = {};', /expected it to export servos, rateEstimators or linkDelayFilters/],
  ['export const servos = { pi: () => ({}) };', /ptpemu already has a servo named pi/],
  ['export const servos = { mine: {} };', /expected servos\.mine to be a function/],
])('the module `%s` is refused', async (code, reason) => {
  const refusal = { name: 'InputError', message: expect.stringMatching(reason) };
  await expect(samplesOf({}, [pluginWith(code)])).rejects.toMatchObject(refusal);
});

test.each([
  [{ servo: { type: 'kalmann' } }, /Did you mean kalman/],
  [{ servo: { type: 'constructor' } }, /--plugin FILE/],
  [{ servo: { type: '../mine.mjs' } }, /servo\.type: expected pi/],
  [{ servo: { type: 'pi', window: 4 } }, /servo\.window: only type linreg reads it/],
  [{ servo: { options: { kp: 1 } } }, /servo\.options: only for a plug-in/],
])('%j is refused', async (document, reason) => {
  await expect(samplesOf(document)).rejects.toThrow(reason);
});
