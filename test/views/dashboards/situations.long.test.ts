import { range } from 'd3-array';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { NODE_STATES } from '../../../src/hosts/live/state/api-types.ts';
import { STANDBY_STATES } from '../../../src/views/metrics/metric-catalog.ts';
import { createScraper } from '../../../src/views/metrics/metrics.ts';
import { seriesOf, stackRun } from '../../hosts/live/state/support.ts';
import { missing, needs } from '../../support/needs.ts';
import { startPrometheus } from '../../support/prometheus.ts';
import { recordStack, WAITING_S } from '../metrics/recording.ts';
import { displayOf, framesOf, isLikelyAscendingVector, optionsOf, panelData } from './grafana.ts';
import { dashboards } from './requests.ts';
import { STEADY_SIZES } from './steady-sizes.ts';

const NEEDS = { tools: ['prometheus'] };
const ORIGIN_S = 1.7e9;
// Of seeds 1 to 5, this one's filtered TE remembers the start most: 2.3 µs.
const SCENARIO = {
  hops: 100,
  seed: 4,
  faults: [
    { at: '41s', for: '4s', type: 'loss', link: [0, 1], messages: ['Pdelay_Resp'], probability: '20%' },
    { at: '50s', type: 'cut', link: [49, 50] },
  ],
};
const modelS = (timeS) => WAITING_S + timeS;
const [LATE_S, STEADY_S, CUT_S, END_S] = [42, 40, 60, 62].map(modelS);

let prometheus;
beforeEach((context) => needs(context, NEEDS));
afterAll(() => prometheus?.stop());
beforeAll(async () => {
  if (missing(NEEDS)) return;
  prometheus = await startPrometheus();
  const scrapes = await recordStack(SCENARIO, END_S - WAITING_S);
  // One scrape comes so late that the next is skipped.
  scrapes.splice(LATE_S, 2, { ...scrapes[LATE_S + 1], timeS: LATE_S + 1.6 });
  await prometheus.write(scrapes, ORIGIN_S);
}, 120_000);

const viewAt = (timeS, changes = {}) => ({
  endS: ORIGIN_S + timeS,
  spanS: 300,
  stepS: 1,
  ...changes,
  variables: { domain: 'single', hop: '100', node: '100', ...changes.variables },
});
const panelTitled = (title, name = 'chain') => dashboards[name].panels.find((panel) => panel.title === title);
const linesOf = async (title, view) => (await panelData(prometheus, panelTitled(title), view)).lines;
const largest = (lines) =>
  lines.flatMap(({ values }) => values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

async function tileAt(title, timeS) {
  const [{ name = '', values = [null] } = {}] = await linesOf(title, viewAt(timeS));
  return { name, ...displayOf(panelTitled(title), name, values[0]) };
}

async function expectEveryPanelToDraw(view, axisNs) {
  for (const { panels, annotations } of Object.values(dashboards)) {
    await framesOf(prometheus, annotations.list[0].target, view);
    for (const panel of panels) {
      const { frames, lines } = await panelData(prometheus, panel, view);
      const names = lines.map(({ name }) => name);
      expect(names, `legend of ${panel.title}`).toEqual([...new Set(names)]);
      expect(largest(lines), panel.title).toBeLessThan(Infinity);
      const unit = panel.options.cellValues?.unit ?? panel.fieldConfig.defaults.unit;
      if (unit === 'ns') expect(largest(lines), `axis of ${panel.title}`).toBeLessThan(axisNs);
      if (panel.type === 'state-timeline') expect(lines.length, panel.title).toBeLessThanOrEqual(5);
      // These two kinds show an error for a frame with no time, and their text for no value if there is no frame.
      if (['heatmap', 'state-timeline'].includes(panel.type)) {
        for (const { fields } of frames)
          expect(
            fields.map(({ type }) => type),
            panel.title,
          ).toEqual(['time', 'number']);
        expect(panel.fieldConfig.defaults.noValue).toMatch(/\w/);
      }
      if (panel.type !== 'trend') continue;
      expect(frames).toHaveLength(1);
      const x = frames[0].fields.find(({ name }) => name === panel.options.xField);
      expect([x.type, isLikelyAscendingVector(x.values)]).toEqual(['number', true]);
      expect(names).toEqual(['highest', 'lowest', 'latest', 'standard deviation', 'no Syncs']);
    }
  }
}

describe.each([
  ['before the first scrape', -5, 'No run', undefined],
  ['while the nodes come up', 4, 'Starting: 41 of 101 up', 'blue'],
  ['while the nodes come in sync', modelS(1), expect.stringMatching(/^Starting: \d\d of 100 in sync$/), 'blue'],
  ['in steady state', STEADY_S, '100 of 100 in sync', 'green'],
  ['across a late scrape', LATE_S + 4, '100 of 100 in sync', 'green'],
  ['during a cut', CUT_S, 'Fault: 49 of 100 in sync', 'red'],
  ["after the run's end", END_S + 20, 'No run', undefined],
  ["long after the run's end", END_S + 600, 'No run', undefined],
])('%s', (_, timeS, stateText, stateColor) => {
  test.for([
    { spanS: 300, stepS: 1 },
    { spanS: 10, stepS: 0.2 },
    { spanS: 1800, stepS: 15 },
  ])('every panel can draw $spanS s in steps of $stepS s', async (zoom) => {
    await expectEveryPanelToDraw(viewAt(timeS, zoom), timeS < modelS(50) ? 2000 : Infinity);
  });

  test('the State tile says so, and no other tile is green without a run', async () => {
    expect(await tileAt('State', timeS)).toMatchObject({ name: stateText, color: stateColor });
    if (stateText !== 'No run') return;
    for (const title of ['Worst clock', 'Worst TE', 'Host', 'Alerts']) {
      expect(await tileAt(title, timeS), title).toMatchObject({ text: '–', color: undefined });
    }
  });

  test('every variable keeps its initial choice', async () => {
    for (const variable of Object.values(dashboards).flatMap(({ templating }) => templating.list)) {
      const options = await optionsOf(prometheus, variable, viewAt(timeS));
      expect(options).toEqual(expect.arrayContaining([variable.current.value].flat()));
    }
  });
});

test('in steady state, each line has the size that its unit implies', async () => {
  const view = viewAt(LATE_S + 6, { spanS: 5, variables: { hop: '1', node: '1' } });
  for (const [name, { panels }] of Object.entries(dashboards)) {
    expect(panels.map(({ title }) => title)).toEqual(Object.keys(STEADY_SIZES[name]));
    for (const panel of panels) {
      const { lines } = await panelData(prometheus, panel, view);
      for (const [line, [least, most]] of Object.entries(STEADY_SIZES[name][panel.title])) {
        const found = lines.filter((each) => each.name === line);
        expect.soft(found, `${panel.title}: ${line}`).toHaveLength(1);
        expect.soft(largest(found), `${panel.title}: ${line}`).toBeGreaterThanOrEqual(least);
        expect.soft(largest(found), `${panel.title}: ${line}`).toBeLessThanOrEqual(most);
      }
    }
  }
});

test('the plots by hop have every hop, in order', async () => {
  const hops = range(101);
  const trend = panelTitled('dTE against hop number');
  const { frames } = await panelData(prometheus, trend, viewAt(STEADY_S));
  expect(frames[0].fields.find(({ name }) => name === 'hop').values).toEqual(hops);
  expect(displayOf(trend, 'hop', 100).text.trim()).toBe('100');
  const rows = await linesOf('Largest abs dTE, by hop and time', viewAt(STEADY_S));
  expect(rows.map(({ name }) => Number(name)).sort((a, b) => a - b)).toEqual(hops.slice(1));
});

/** For each line of the plot against hop number, the hops at which it has a value. */
async function hopsDrawn(view) {
  const [{ fields }] = (await panelData(prometheus, panelTitled('dTE against hop number'), view)).frames;
  const hops = fields.find(({ name }) => name === 'hop').values;
  return Object.fromEntries(
    fields.map(({ name, config, values }) => [
      config.displayName ?? name,
      hops.filter((_, row) => Number.isFinite(values[row])),
    ]),
  );
}

test('the band ends at a cut, where "no Syncs" begins, and after the run it is of the whole span', async () => {
  const reaching = (last) => ({ highest: range(last + 1), lowest: range(last + 1) });
  expect(await hopsDrawn(viewAt(STEADY_S))).toMatchObject({ ...reaching(100), latest: range(101), 'no Syncs': [] });
  for (const timeS of [modelS(52), CUT_S])
    expect(await hopsDrawn(viewAt(timeS))).toMatchObject({
      ...reaching(49),
      latest: range(50),
      'no Syncs': range(50, 101),
    });
  expect(await hopsDrawn(viewAt(END_S + 100))).toMatchObject({ ...reaching(100), latest: [0], 'no Syncs': [] });
});

test('a cut leaves a gap at the last hop, and does not put the last with Syncs in its place', async () => {
  expect(await linesOf('dTE over time, at the last hop', viewAt(CUT_S, { spanS: 2 }))).toEqual([]);
});

test('a gap in a timeline has no text, and an empty result leaves it no frame', async () => {
  const panel = panelTitled('Hot standby');
  expect(displayOf(panel, 'all nodes', null).text.trim()).toBe('');
  expect(await framesOf(prometheus, panel.targets[0], viewAt(STEADY_S))).toMatchObject([{ fields: [] }]);
  expect((await panelData(prometheus, panel, viewAt(STEADY_S))).frames).toEqual([]);
});

test('a cut makes the worst errors worse and red, stands out in the sync state, and is marked', async () => {
  for (const title of ['Worst clock', 'Worst TE']) {
    expect(await tileAt(title, STEADY_S)).toMatchObject({ color: 'green', text: expect.stringMatching(/ ns$/) });
    expect(await tileAt(title, CUT_S)).toMatchObject({ color: 'red', text: expect.stringMatching(/ µs$/) });
  }
  const rows = await linesOf('Sync state', viewAt(CUT_S));
  expect(rows.map(({ name, values }) => `${name}: ${NODE_STATES[values[0]]}, ${NODE_STATES[values.at(-1)]}`)).toEqual([
    'nodes 0-20: starting, in-sync',
    'nodes 21-41: starting, in-sync',
    'nodes 42-62: starting, holdover',
    'nodes 63-83: starting, holdover',
    'nodes 84-100: starting, holdover',
  ]);
  const marks = await framesOf(prometheus, dashboards.chain.annotations.list[0].target, viewAt(CUT_S));
  expect(marks.map(({ fields }) => fields[1].labels.type).sort()).toEqual(['cut', 'loss']);
});

test('a plot too coarse to have a point in the cut keeps its peak', async () => {
  const [fine, coarse] = await Promise.all(
    [1, 100].map((stepS) => linesOf('Worst errors against the limit', viewAt(END_S + 50, { stepS }))),
  );
  expect(largest(fine)).toBeGreaterThan(10_000);
  expect(largest(coarse)).toBe(largest(fine));
});

describe('under hot standby', () => {
  let originS = 0;
  /** Records a ring of six nodes after all earlier runs, and gives the wall time of a model time. */
  async function ring(document, meddle?) {
    originS += 3000;
    await prometheus.write(
      await recordStack({ extends: 'hot-standby', hops: 5, ...document }, 30, meddle),
      ORIGIN_S + originS,
    );
    return (timeS) => originS + modelS(timeS);
  }
  const stop = (node) => ({ at: '12s', type: 'stop', node });

  test('rows and the choice of a node show names, also in a span that has a run with other names', async () => {
    const named = (...names) => ({ nodes: Object.fromEntries(names.map((name, node) => [node, { name }])) });
    await ring(named('old-0', 'old-1', 'old-2'));
    const at = await ring(named('plc-1', '<b>"x", node="9"', '制御', 'sw-1'));
    const view = (spanS) => viewAt(at(24), { spanS, stepS: spanS / 2, variables: { domain: '0', node: '2' } });
    const rowsOf = async (name, spanS) =>
      (await panelData(prometheus, panelTitled('Sync state', name), view(spanS))).lines.map((line) => line.name);
    expect((await rowsOf('chain', 20)).sort()).toEqual([
      'nodes 4-5',
      'nodes plc-1 – <b>"x", node="9"',
      'nodes 制御 – sw-1',
    ]);
    expect(await rowsOf('node', 20)).toEqual(['node 制御']);
    // One step holds both runs.
    expect(await rowsOf('node', 6100)).not.toEqual([]);
    expect(await rowsOf('chain', 6100)).not.toEqual([]);
    const variable = dashboards.node.templating.list.find(({ name }) => name === 'node');
    expect(await optionsOf(prometheus, variable, view(3010))).toEqual(range(6).map(String));
    const texts = await optionsOf(prometheus, variable, view(3010), 'text');
    expect(texts.sort()).toEqual(['4', '5', '<b>"x", node="9"', 'plc-1', 'sw-1', '制御']);
  });

  test("the dashboards open on the application's clock, which goes on through a failover", async () => {
    const at = await ring({ faults: [stop(0)] });
    const view = (domain, spanS = 300) => viewAt(at(24), { spanS, variables: { domain, hop: '2', node: '3' } });
    for (const { templating } of Object.values(dashboards))
      expect(await optionsOf(prometheus, templating.list[0], view('single'))).toEqual(['application', '0', '1']);
    await expectEveryPanelToDraw(view('0'), Infinity);
    await expectEveryPanelToDraw(view('1'), 2000);
    await expectEveryPanelToDraw(view('application'), 2000);

    // From 4 s to 24 s. The scrape at 12 s is the last that domain 0 fills.
    for (const panel of [
      panelTitled('dTE over time, at the last hop'),
      panelTitled('dTE at hop $hop'),
      panelTitled('TE', 'node'),
    ]) {
      const latestIn = async (domain) =>
        (await panelData(prometheus, panel, view(domain, 20))).lines.find(({ name }) => name === 'latest').values;
      const [application, primary, standby] = await Promise.all(['application', '0', '1'].map(latestIn));
      expect([application.length, primary.length], panel.title).toEqual([21, 9]);
      expect(application.slice(0, 9), panel.title).toEqual(primary);
      // dTE differs from the standby's, as the application's cTE window starts afresh on the new path.
      if (panel.title === 'TE') expect(application.slice(9)).toEqual(standby.slice(9));
    }
    expect(await hopsDrawn(view('application'))).toMatchObject({ highest: range(5), latest: range(5), 'no Syncs': [] });
    expect(await hopsDrawn(view('0'))).toMatchObject({ highest: [0], 'no Syncs': range(1, 5) });

    const lastOf = async (panel, seen) => (await panelData(prometheus, panel, seen)).lines[0].values.at(-1);
    const stateIn = async (seen) => NODE_STATES[await lastOf(panelTitled('Sync state', 'node'), seen)];
    expect(await Promise.all(['application', '0', '1'].map((domain) => stateIn(view(domain))))).toEqual([
      'in-sync',
      'holdover',
      'in-sync',
    ]);
    expect(await stateIn(viewAt(at(24), { variables: { domain: 'application', node: '0' } }))).toBe('stopped');
    expect(STANDBY_STATES[await lastOf(panelTitled('Hot standby'), view('0'))]).toBe('not-redundant');
    expect(await tileAt('State', at(11))).toMatchObject({ name: '5 of 5 in sync', color: 'green' });
    for (const timeS of range(13, 31))
      expect(await tileAt('State', at(timeS)), `at ${timeS} s`).toMatchObject({
        name: 'Not redundant',
        color: 'orange',
      });
    expect(await tileAt('Worst clock', at(24))).toMatchObject({ color: 'green' });
  });

  const lose = (node) => (state, timeS) => timeS > 12 && state.nodeDown(node);
  test.for([
    ['a cut of the ring', { faults: [{ at: '12s', type: 'cut', link: [3, 4] }] }, 'Not redundant', 'orange', 'green'],
    ['a failover past the limit', { faults: [stop(0)], limit: '10ns' }, 'Fault: 4 of 5 in sync', 'red', 'red'],
    ['the loss of both grandmasters', { faults: [stop(0), stop(1)] }, 'Fault: 0 of 5 in sync', 'red', 'red'],
    ['the stop of an ordinary node', { faults: [stop(3)] }, 'Fault: 4 of 5 in sync', 'red', undefined],
    ["the loss of the primary's process", { faults: [stop(0)] }, 'Not redundant', 'orange', undefined, lose(0)],
  ])('%s', async ([, document, name, color, clockColor, meddle]) => {
    const at = await ring(document, meddle);
    expect(await tileAt('State', at(29))).toMatchObject({ name, color });
    expect(await tileAt('Worst clock', at(29))).toMatchObject({ color: clockColor });
    expect((await tileAt('Alerts', at(29))).color).not.toBe('green');
  });
});

test("the panels of dTE show a stack's clock error", async () => {
  const laterS = 100_000;
  const { state } = stackRun(12, () => ({ clockErrorNs: -23 }));
  const values = seriesOf(await createScraper(state)()).set('up', 1);
  await prometheus.write(
    range(10).map((timeS) => ({ timeS, values })),
    ORIGIN_S + laterS,
  );
  const view = viewAt(laterS + 9, { spanS: 8, variables: { hop: '2', node: '2' } });
  for (const [title, line] of [
    ['dTE against hop number', 'largest clock error of a stack'],
    ['Largest abs dTE, by hop and time', '2'],
    ['dTE at hop $hop', 'clock error of a stack'],
  ]) {
    const { values } = (await linesOf(title, view)).find(({ name }) => name === line);
    expect(largest([{ values: values.filter(Number.isFinite) }]), title).toBeCloseTo(23, 6);
  }
});
