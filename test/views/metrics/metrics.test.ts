import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { NODE_STATES } from '../../../src/hosts/live/state/api-types.ts';
import { RunState } from '../../../src/hosts/live/state/run-state.ts';
import { statusOf } from '../../../src/hosts/live/state/status.ts';
import { METRICS } from '../../../src/views/metrics/metric-catalog.ts';
import { createScraper } from '../../../src/views/metrics/metrics.ts';
import { logLine } from '../../../src/views/terminal/terminal-lines.ts';
import {
  HOST,
  networkOf,
  SECOND_DOMAIN_LOST,
  seriesOf,
  simulatedRun,
  stackRun,
} from '../../hosts/live/state/support.ts';
import { needs } from '../../support/needs.ts';

const scrape = async (state, windowS?) => seriesOf(await createScraper(state)(windowS));
const namesAt = (series, node) =>
  [...series.keys()].filter((key) => key.includes(`{node="${node}"`)).map((key) => key.split('{')[0]);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const stateAt = (series, node) => NODE_STATES[series.get(`ptpemu_node_state{node="${node}"}`)];

test('values are those of the samples, in seconds, and extremes cover the Syncs between scrapes', async () => {
  const { state, samples, runUntil } = simulatedRun();
  runUntil(80.5);
  const series = await scrape(state);
  const ns = (name) => series.get(`ptp_${name}_seconds{node="3"}`) * 1e9;
  const since = (timeS) => samples.filter(({ node, timeNs }) => node === 3 && timeNs >= timeS * 1e9);
  const [last, window] = [since(0).at(-1), since(21).map(({ teNs }) => teNs)];
  // The second from 75 s is the oldest in the peak window, and a batch arrives a quarter of a second after it begins.
  const recent = since(74.75).map(({ teNs }) => teNs);
  expect(ns('time_error')).toBeCloseTo(last.teNs, 2);
  expect(ns('filtered_time_error')).toBeCloseTo(last.filteredTeNs, 2);
  expect(ns('clock_error')).toBeCloseTo(last.clockErrorNs, 2);
  expect(ns('offset')).toBeCloseTo(last.offsetNs, 2);
  expect(ns('constant_time_error')).toBeCloseTo(mean(window), 2);
  expect(ns('dynamic_time_error')).toBeCloseTo(last.teNs - mean(window), 2);
  expect(ns('time_error_min')).toBeCloseTo(Math.min(...recent), 2);
  expect(ns('time_error_max_abs')).toBeCloseTo(Math.max(...recent.map(Math.abs)), 2);
  expect(ns('dynamic_time_error_max')).toBeCloseTo(Math.max(...recent) - mean(window), 2);
  expect(Math.abs(ns('link_delay') - 500)).toBeLessThan(5);
  expect(series.get('ptp_path_info{node="3",hop="3",grandmaster="0"}')).toBe(1);
  expect([0, 1, 2, 3].map((node) => series.get(`ptp_in_sync{node="${node}"}`))).toEqual([undefined, 1, 1, 1]);
  const wide = await scrape(state, 60);
  expect(wide.get('ptp_time_error_max_seconds{node="3"}') * 1e9).toBeCloseTo(
    Math.max(...since(19.75).map(({ teNs }) => teNs)),
    2,
  );
});

test('link asymmetry shows as cTE and not as dTE, and the start-up transient as neither', async () => {
  const { state, runUntil } = simulatedRun({ hops: 10, linkAsymmetry: '20ns' });
  runUntil(20);
  const series = await scrape(state);
  // Each Sync takes 20 ns longer than the measured mean delay, so the time that it brings is 20 ns behind.
  expect(Math.abs(series.get('ptp_constant_time_error_seconds{node="10"}') + 200e-9)).toBeLessThan(20e-9);
  expect(series.get('ptp_time_error_stddev_seconds{node="10"}')).toBeLessThan(50e-9);
});

test('a node in holdover has a clock error but no TE, and a stopped one has neither', async () => {
  const { state, runUntil } = simulatedRun({ faults: [{ at: '10s', for: '20s', type: 'stop', node: 2 }] });
  const scraper = createScraper(state);
  runUntil(9);
  expect(namesAt(seriesOf(await scraper()), 2)).toContain('ptp_time_error_seconds');
  runUntil(20);
  const series = seriesOf(await scraper());
  expect([0, 1, 2, 3].map((node) => stateAt(series, node))).toEqual(['grandmaster', 'in-sync', 'stopped', 'holdover']);
  const errors = (node) => namesAt(series, node).filter((name) => /error_(?!over)|offset_(max|sec)/.test(name));
  expect(errors(2)).toEqual([]);
  expect(errors(3)).toEqual([
    'ptp_filtered_time_error_max_abs_seconds',
    'ptp_clock_error_seconds',
    'ptp_clock_error_max_abs_seconds',
  ]);
  expect(series.get('ptp_in_sync{node="3"}')).toBe(0);
  expect(series.get('ptp_sync_losses_total{node="3"}')).toBe(1);
  runUntil(40);
  expect(state.nodesInSync).toBe(3);
});

test('a node that is down keeps no last known value', async () => {
  const { state, runUntil } = simulatedRun();
  runUntil(10);
  state.nodeDown(3);
  state.nodeRestarted(3);
  expect(namesAt(await scrape(state), 3)).not.toContain('ptp_time_error_seconds');
  state.setModelTime(17e9, 17);
  const series = await scrape(state);
  expect(namesAt(series, 3)).toEqual([
    'ptp_sync_losses_total',
    'ptpemu_node_info',
    'ptpemu_node_up',
    'ptpemu_node_state',
    'ptpemu_node_restarts_total',
  ]);
  expect([series.get('ptpemu_node_up{node="3"}'), series.get('ptpemu_node_restarts_total{node="3"}')]).toEqual([0, 1]);
});

test('a sample that arrives after its node has stopped is not shown', async () => {
  const { state, samples, runUntil } = simulatedRun();
  runUntil(5);
  state.stateChange({ node: 3, timeNs: 5e9, state: 'stopped' });
  state.sample(samples.findLast(({ node }) => node === 3));
  expect(namesAt(await scrape(state), 3)).not.toContain('ptp_clock_error_seconds');
});

test('with an outside grandmaster there is an offset and no invented error', async () => {
  const { samples, network, runUntil } = simulatedRun();
  runUntil(2);
  const state = new RunState(network, 1);
  state.nodeUp(3);
  const unknown = { grandmaster: NaN, teNs: NaN, filteredTeNs: NaN, clockErrorNs: NaN };
  state.sample({ ...samples.at(-1), ...unknown, node: 3, hop: 4, offsetNs: 1500 });
  const series = await scrape(state);
  expect(namesAt(series, 3).filter((name) => name.includes('error'))).toEqual([]);
  expect(series.get('ptp_offset_seconds{node="3"}')).toBe(1.5e-6);
  expect(series.get('ptp_path_info{node="3",hop="4",grandmaster="external"}')).toBe(1);
  state.setModelTime(0, 0);
  expect(logLine(state, statusOf(state))).toContain('worst offset 1.50 µs at node 3');
});

test('a frozen node shows as lag in wall time, and its values become unknown', async () => {
  const { state, runUntil } = simulatedRun({}, 2);
  runUntil(10);
  expect((await scrape(state)).get('ptpemu_lag_max_seconds{node="1"}')).toBe(HOST.maxLagS);
  state.setModelTime(24e9, 12);
  const series = await scrape(state);
  expect(series.get('ptpemu_lag_seconds{node="1"}')).toBe(7 + HOST.lagS);
  expect(namesAt(series, 1).filter((name) => /error|offset|in_sync/.test(name))).toEqual([]);
});

test('a fault is marked while it lasts, until a restore ends it, or for one peak window if it is a step', async () => {
  const faults = [
    { at: '10s', type: 'cut', link: [1, 2] },
    { at: '30s', type: 'restore', link: [2, 1] },
    { at: '40s', for: '10s', type: 'stop', node: 1 },
  ];
  const state = new RunState(networkOf({ faults }), 1);
  const marked = [];
  for (const timeS of [9, 29, 31, 37, 49, 50]) {
    state.setModelTime(timeS * 1e9, timeS);
    marked.push(
      [...(await scrape(state)).keys()].flatMap((key) => /^ptpemu_fault_active.*type="(\w+)"/.exec(key)?.[1] ?? []),
    );
  }
  expect(marked).toEqual([[], ['cut'], ['restore'], [], ['stop'], []]);
});

test('promtool accepts a scrape that holds every metric and an awkward name', async (context) => {
  needs(context, { tools: ['promtool'] });
  const { state, samples, network, runUntil } = simulatedRun({
    extends: 'hot-standby',
    comparedNodes: [1, 2],
    faults: [
      { at: '5s', type: 'loss', probability: 0.1 },
      { at: '8s', type: 'cut', link: [2, 3] },
    ],
  });
  Object.assign(network.nodes[1], { name: 'a"} 1\n\\b' });
  runUntil(12);
  state.sample({ ...samples.findLast(({ selected }) => selected), targetErrorNs: 5, clockErrorNs: 5000 });
  state.batchS = 0.025;
  const input = await createScraper(state)();
  const withStack = await createScraper(stackRun(12).state)();
  const given = new Set([...seriesOf(input + withStack).keys()].map((key) => key.split('{')[0]));
  expect(Object.keys(METRICS).filter((name) => !given.has(name))).toEqual([]);
  expect(input).toContain('ptpemu_node_info{node="1",name="a\\"} 1\\n\\\\b"} 1');
  for (const text of [input, withStack]) {
    const { exitCode, all } = await execa('promtool', ['check', 'metrics'], { input: text, all: true, reject: false });
    expect({ exitCode, all }).toEqual({ exitCode: 0, all: '' });
  }
});

test('a scraper that is used again gives the text of a new one, as series come, go and change labels', async () => {
  const { state, runUntil } = simulatedRun({
    topology: 'ring',
    roles: 'elected',
    faults: [{ at: '6s', for: '4s', type: 'stop', node: 1 }],
  });
  const scraper = createScraper(state);
  const shapes = new Set();
  for (let timeS = 0; timeS < 16; timeS += 0.5) {
    runUntil(timeS);
    const texts = await Promise.all([scraper(), scraper(60)]);
    expect(texts).toEqual([await createScraper(state)(), await createScraper(state)(60)]);
    shapes.add([...seriesOf(texts[0]).keys()].join());
  }
  expect(shapes.size).toBeGreaterThan(4);
});

test("a hop's dTE is the worst of its nodes, and a node without Syncs is counted at its last hop", async () => {
  const topology = [
    [0, 1],
    [1, 2],
    [1, 3],
    [1, 4],
  ];
  const { state, runUntil } = simulatedRun({
    hops: undefined,
    topology,
    faults: [{ at: '10s', type: 'cut', link: [1, 4] }],
  });
  for (const timeS of [9, 12, 20]) {
    runUntil(timeS);
    const series = await scrape(state);
    const ofNodes = (name) => [2, 3, 4].flatMap((node) => series.get(`ptp_${name}_seconds{node="${node}"}`) ?? []);
    const ofHop = (name) => series.get(`ptp_hop_${name}{hop="2",last="true"}`);
    const [least, most] = [
      Math.min(...ofNodes('dynamic_time_error_min')),
      Math.max(...ofNodes('dynamic_time_error_max')),
    ];
    expect(['min', 'max', 'max_abs'].map((name) => ofHop(`dte_${name}_seconds`))).toEqual([
      least,
      most,
      Math.max(most, -least),
    ]);
    expect(ofHop('dte_seconds')).toBe(ofNodes('dynamic_time_error').sort((a, b) => b * b - a * a)[0]);
    expect(ofHop('dte_stddev_seconds')).toBe(Math.max(...ofNodes('time_error_stddev')));
    expect(ofHop('nodes_without_syncs')).toBe(timeS > 10 ? 1 : undefined);
    expect(series.get('ptp_hop_dte_seconds{hop="1"}')).toBe(series.get('ptp_dynamic_time_error_seconds{node="1"}'));
  }
});

test('docs/reference/metrics.md lists every metric with its labels and unit, and no other', () => {
  const rows = readFileSync('docs/reference/metrics.md', 'utf8').matchAll(/^\| `(ptp\w+)` \|(.*?)\|(.*?)\|/gm);
  const listed = Object.fromEntries([...rows].map(([, name, labels, unit]) => [name, [labels.trim(), unit.trim()]]));
  const catalog = Object.entries(METRICS).map(([name, { labels, unit }]) => [name, [labels.join(', '), unit]]);
  expect(listed).toEqual(Object.fromEntries(catalog));
});

test('between rare Syncs, the extremes and the error over the limit are those of the latest', async () => {
  const { state, samples, runUntil } = simulatedRun({ linkDelay: '10us', linkAsymmetry: '5us' }, 0.01);
  runUntil(12);
  state.setModelTime(12.06e9, 1206);
  state.nodeUp(1);
  const series = await scrape(state);
  const { teNs } = samples.findLast(({ node }) => node === 1);
  expect(series.get('ptp_error_over_limit_seconds{node="1",measure="te"}') * 1e9).toBeCloseTo(-teNs, 2);
  for (const side of ['min', 'max'])
    expect(series.get(`ptp_time_error_${side}_seconds{node="1"}`) * 1e9).toBeCloseTo(teNs, 2);
});

test('the difference between clocks names its domain only where there are others that it leaves out', async () => {
  const keys = [];
  for (const document of [{}, { extends: 'hot-standby' }, SECOND_DOMAIN_LOST]) {
    const { state, runUntil } = simulatedRun(document);
    runUntil(4);
    keys.push(
      ...[...(await scrape(state)).keys()].flatMap(
        (key) => /^ptp_clock_difference_max_seconds(.*)/.exec(key)?.[1] ?? [],
      ),
    );
  }
  expect(keys).toEqual(['', '', '{domain="0"}']);
});

// Link 0-1 makes the time late. When it is cut, node 1 goes from hop 1 to 3, node 2 stays at hop 2 under another
// parent, and node 4 keeps both its parent and its hop, as it waits out the gap in its Syncs.
test.for(['800ns', '5us'])(
  'after a change from a path with an asymmetry of %s, cTE and dTE are of the new path',
  async (asymmetry) => {
    const topology = [{ link: [0, 1], delay: '10us', asymmetry }, [1, 2], [2, 3], [3, 0], [2, 4]];
    const { state, runUntil } = simulatedRun({
      hops: undefined,
      topology,
      roles: 'elected',
      nodes: { 4: { syncReceiptTimeout: 20 } },
      faults: [{ at: '15s', type: 'cut', link: [0, 1] }],
    });
    const nsAt = (series, name, node) => series.get(`ptp_${name}_seconds{node="${node}"}`) * 1e9;
    runUntil(15);
    const before = await scrape(state);
    runUntil(19);
    const after = await scrape(state);
    expect([1, 2, 4].map((node) => after.get(`ptp_hop{node="${node}"}`))).toEqual([3, 2, 3]);
    for (const node of [1, 2, 4]) {
      expect(nsAt(before, 'constant_time_error', node)).toBeLessThan(-750);
      expect(nsAt(after, 'time_error_min', node)).toBeLessThan(-750);
      for (const name of [
        'constant_time_error',
        'time_error_stddev',
        'dynamic_time_error_min',
        'dynamic_time_error_max',
      ]) {
        expect(Math.abs(nsAt(after, name, node)), `${name} at ${node}`).toBeLessThan(50);
      }
    }
  },
);

test("a hop's band spans the TE of the cTE window, less its mean", async () => {
  const { state, samples, runUntil } = simulatedRun({ settle: '1s' });
  runUntil(70.5);
  const series = seriesOf(await createScraper(state)());
  const teNs = samples.filter(({ node, timeNs }) => node === 1 && timeNs >= 11e9).map((sample) => sample.teNs);
  const meanNs = teNs.reduce((sum, ns) => sum + ns) / teNs.length;
  for (const edge of ['min', 'max'])
    expect(1e9 * series.get(`ptp_hop_dte_window_${edge}_seconds{hop="1"}`)).toBeCloseTo(
      Math[edge](...teNs) - meanNs,
      2,
    );
});
