import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { NODE_STATES } from '../../../src/hosts/live/state/api-types.ts';
import { STANDBY_STATES } from '../../../src/views/metrics/metric-catalog.ts';
import { missing, needs } from '../../support/needs.ts';
import { startPrometheus } from '../../support/prometheus.ts';
import { recordStack, WAITING_S } from '../metrics/recording.ts';
import { dashboards, displayOf, framesOf, isLikelyAscendingVector, optionsOf, panelData } from './grafana.ts';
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
      if (panel.type === 'heatmap') expect(names).toEqual(expect.arrayContaining(['0']));
      if (panel.type !== 'trend') continue;
      expect(frames).toHaveLength(1);
      const x = frames[0].fields.find(({ name }) => name === panel.options.xField);
      expect([x.type, isLikelyAscendingVector(x.values)]).toEqual(['number', true]);
      expect(names).toEqual(['highest', 'lowest', 'latest', 'standard deviation']);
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

test('the plots by hop have every hop, in order, and no label between two hops', async () => {
  const hops = Array.from({ length: 101 }, (_, hop) => hop);
  const trend = panelTitled('dTE against hop number');
  const { frames } = await panelData(prometheus, trend, viewAt(STEADY_S));
  expect(frames[0].fields.find(({ name }) => name === 'hop').values).toEqual(hops);
  expect([1, 1.5, 2].map((tick) => displayOf(trend, 'hop', tick).text)).toEqual(['1', '', '2']);
  const rows = await linesOf('Largest abs dTE, by hop and time', viewAt(STEADY_S));
  expect(rows.map(({ name }) => Number(name)).sort((a, b) => a - b)).toEqual(hops);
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

test('under hot standby, the dashboards show either domain, and the loss of the primary as lost redundancy', async () => {
  const LATER_S = 3000;
  const faults = [{ at: '12s', type: 'stop', node: 0 }];
  await prometheus.write(await recordStack({ extends: 'hot-standby', hops: 5, faults }, 25), ORIGIN_S + LATER_S);
  const inDomain = (domain) => viewAt(LATER_S + modelS(24), { variables: { domain, hop: '2', node: '3' } });
  expect(await optionsOf(prometheus, dashboards.chain.templating.list[0], inDomain('single'))).toEqual(['0', '1']);
  await expectEveryPanelToDraw(inDomain('0'), Infinity);
  await expectEveryPanelToDraw(inDomain('1'), 2000);
  const lastOf = async (panel, domain) => (await panelData(prometheus, panel, inDomain(domain))).lines[0].values.at(-1);
  const states = await Promise.all(['0', '1'].map((domain) => lastOf(panelTitled('Sync state', 'node'), domain)));
  expect(states.map((code) => NODE_STATES[code])).toEqual(['holdover', 'in-sync']);
  expect(STANDBY_STATES[await lastOf(panelTitled('Hot standby'), '0')]).toBe('not-redundant');
  expect(await tileAt('Worst clock', LATER_S + modelS(24))).toMatchObject({ color: 'green' });
  expect(await tileAt('State', LATER_S + modelS(24))).toMatchObject({ color: 'red' });
});
