import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { RunState } from '../../../src/hosts/live/state/run-state.ts';
import { scratchDir } from '../../support/cli.ts';
import { checkout } from '../../support/docker-images.ts';
import { needs } from '../../support/needs.ts';
import { pointsBySeries } from '../../support/prometheus.ts';
import { dashboards } from '../../views/dashboards/requests.ts';
import { recordStack } from '../../views/metrics/recording.ts';

const RULES = join(checkout, 'docker/prometheus/alerts.yml');

/** Has promtool run the rules over the scrapes, and fails unless just these alerts fired at some time. */
async function expectAlerts(scrapes, names, moreTests = []) {
  const input_series = [...pointsBySeries(scrapes)].map(([key, points]) => {
    const at = new Map(points);
    const series = key === 'up' ? 'up{job="ptpemu"}' : key;
    return { series, values: scrapes.map(({ timeS }) => at.get(timeS) ?? '_').join(' ') };
  });
  const fired = {
    expr: 'group by (alertname) (last_over_time(ALERTS{alertstate="firing"}[1h]))',
    eval_time: `${scrapes.length - 1}s`,
    exp_samples: names.map((name) => ({ labels: `{alertname="${name}"}`, value: 1 })),
  };
  const tests = [{ interval: '1s', input_series, promql_expr_test: [fired, ...moreTests] }];
  const file = join(scratchDir(), 'test.json');
  writeFileSync(file, JSON.stringify({ rule_files: [RULES], evaluation_interval: '2s', tests }));
  const { all } = await execa('promtool', ['test', 'rules', file], { all: true, reject: false });
  expect(all).toContain('SUCCESS');
}

const [TE, FILTERED, CLOCK] = ['TimeErrorOverBudget', 'FilteredTimeErrorOverBudget', 'ClockErrorOverBudget'];
const cut = { at: '12s', type: 'cut', link: [2, 3] };
const step = { at: '12s', type: 'phase-step', node: 2, step: '200us' };
const STANDBY = { extends: 'hot-standby', faults: [] };
const FAILOVER = { ...STANDBY, faults: [{ at: '12s', type: 'stop', node: 0 }] };
// The standby's own application clock starts on its source, and is slewed 50 µs to the primary's time.
const OWN_SOURCE = { nodes: { 1: { timeSource: { offset: '50us' } } }, limits: { clock: '50us' } };
const freeze = (state, timeS) => timeS > 12 && state.report(state.nodes[1].status, { ...state.nodes[1].host, lagS: 2 });
const kill = (state, timeS) => timeS > 12 && state.nodeDown(4);
// As behind an outside grandmaster.
const hideTruth = (state) => {
  state.sample = (sample) =>
    RunState.prototype.sample.call(state, { ...sample, teNs: NaN, filteredTeNs: NaN, clockErrorNs: NaN });
};

const CASES = [
  ['start-up', { seed: 4, hops: 30 }, []],
  ['the first election', { roles: 'elected' }, []],
  ['a short stop of the last node', { faults: [{ at: '12s', for: '2s', type: 'stop', node: 4 }] }, []],
  ['a cut', { faults: [cut] }, ['NodeOutOfSync', TE, FILTERED, CLOCK]],
  ['a cut from the start', { faults: [{ ...cut, at: '0s' }] }, ['NodeOutOfSync']],
  ['a split', { roles: 'elected', faults: [cut] }, ['NetworkSplit']],
  ['a split before the settling time', { roles: 'elected', settle: '40s', faults: [cut] }, ['NetworkSplit']],
  ['a slow start-up of hot standby', { ...STANDBY, oscillator: 'ideal', syncInterval: '2s', settle: '25s' }, []],
  ['a standby that is 50 µs off', { ...STANDBY, ...OWN_SOURCE }, ['RedundancyLost']],
  ['a good failover', FAILOVER, ['RedundancyLost']],
  [
    'a failover past the limit',
    { ...FAILOVER, limits: { clock: '10ns', te: '1us' } },
    ['RedundancyLost', 'NodeOutOfSync', CLOCK],
  ],
  ['asymmetry', { linkAsymmetry: '300ns' }, [TE, FILTERED, CLOCK]],
  ['a phase step', { faults: [{ ...step, node: 4 }], limits: { te: '1s', jump: '1us' } }, ['ClockStepOverBudget']],
  ['clocks that are apart', { linkAsymmetry: '100ns', limits: { apart: '300ns' } }, ['ClocksApartOverBudget']],
  ['a source that is off', { timeSource: { offset: '2us' }, limits: { absolute: '1us' } }, ['AbsoluteErrorOverBudget']],
  ['a limit with no true time', { limit: '1us' }, ['LimitCannotBeJudged'], hideTruth],
  ['lag', {}, ['HostLagging'], freeze],
  ['a lost process', {}, ['NodeDown'], kill],
];

test.for(CASES)('%s fires just its alerts', async ([, document, names, meddle], context) => {
  needs(context, { tools: ['promtool'] });
  await expectAlerts(await recordStack({ hops: 4, ...document }, 30, meddle), names);
});

test.for([
  ['a cut', { faults: [cut] }, 'critical', 4],
  ['a good failover', FAILOVER, 'warning', 1],
])("Grafana's tile counts the kinds of alert in %s", async ([name, document, severity, value], context) => {
  needs(context, { tools: ['promtool'] });
  const [{ expr }] = dashboards.chain.panels.find(({ title }) => title === 'Alerts').targets;
  const tile = { expr, eval_time: '40s', exp_samples: [{ labels: `{case="${severity}"}`, value }] };
  const [, , names] = CASES.find((each) => each[0] === name);
  await expectAlerts(await recordStack({ hops: 4, ...document }, 30), names, [tile]);
});

test('a run that never starts and a monitor that is gone fire theirs', async (context) => {
  needs(context, { tools: ['promtool'] });
  const scrapes = await recordStack({}, 0);
  const lasting = ({ values }, length) => Array.from({ length }, (_, timeS) => ({ timeS, values }));
  await expectAlerts(lasting(scrapes[1], 310), ['RunNotStarted']);
  await expectAlerts(lasting(scrapes.at(-1), 10), ['MonitorDown']);
});

test('every alert is tested here, and is in the manual', () => {
  const names = parse(readFileSync(RULES, 'utf8')).groups[0].rules.map(({ alert }) => alert);
  expect(new Set([...CASES.flatMap((each) => each[2]), 'RunNotStarted', 'MonitorDown'])).toEqual(new Set(names));
  const manual = readFileSync(join(checkout, 'docs/reference/metrics.md'), 'utf8');
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
