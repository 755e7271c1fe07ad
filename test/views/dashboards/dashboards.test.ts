import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { chainDashboard } from '../../../src/views/dashboards/chain.ts';
import { nodeDashboard } from '../../../src/views/dashboards/node.ts';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const [source] = parse(read('grafana/provisioning/datasources/datasource.yaml')).datasources;

describe.each([
  ['chain', chainDashboard()],
  ['node', nodeDashboard()],
])('%s', (name, dashboard) => {
  test('the committed JSON is current (npm run update:stack)', async () => {
    await expect(`${JSON.stringify(dashboard, null, 2)}\n`).toMatchFileSnapshot(
      `../../../grafana/dashboards/${name}.json`,
    );
  });

  test('all that queries uses the provisioned data source', () => {
    const { panels, templating, annotations } = dashboard;
    for (const user of [
      ...panels,
      ...panels.flatMap(({ targets }) => targets),
      ...templating.list,
      ...annotations.list,
    ]) {
      expect(user.datasource).toEqual({ type: source.type, uid: source.uid });
    }
  });

  test('every panel says what it shows, in a unit, and has its own place', () => {
    const cells = new Set();
    for (const { type, description, fieldConfig, options, gridPos } of dashboard.panels) {
      expect(description).toMatch(/\w{3}.*\.$/);
      if (type !== 'state-timeline') expect(options.cellValues?.unit ?? fieldConfig.defaults.unit).toBeTypeOf('string');
      const { x, y, w, h } = gridPos;
      expect(x + w).toBeLessThanOrEqual(24);
      const before = cells.size;
      for (let cell = 0; cell < w * h; cell++) cells.add(`${x + (cell % w)},${y + Math.floor(cell / w)}`);
      expect(cells.size).toBe(before + w * h);
    }
  });
});

test('Grafana knows the scrape interval', () => {
  expect(source.jsonData.timeInterval).toBe(parse(read('docker/prometheus/prometheus.yml')).global.scrape_interval);
});

test('the home page is the provisioned Chain dashboard', () => {
  const [provider] = parse(read('grafana/provisioning/dashboards/provider.yaml')).providers;
  expect(read('grafana/grafana.ini')).toContain(`default_home_dashboard_path = ${provider.options.path}/chain.json\n`);
});

test('the first screen at 1440 by 900 has the state and dTE, under titles that fit', () => {
  // Measured in Grafana 12.4 with its menu open: 153 px above the grid, 38 px a row, 46 px a column, and a title
  // that has 103 px less than its panel, at up to 7.5 px a letter.
  const { panels } = chainDashboard();
  const first = panels.filter(({ gridPos: { y, h } }) => 153 + 38 * (y + h) <= 900).map(({ title }) => title);
  expect(first).toEqual([
    'State',
    'Worst clock',
    'Worst TE',
    'Host',
    'Alerts',
    'dTE against hop number',
    'Largest abs dTE, by hop and time',
    'Worst errors against the limit',
    'Sync state',
  ]);
  const cut = [...panels, ...nodeDashboard().panels].filter(
    ({ title, gridPos }) => 7.5 * title.length > 46 * gridPos.w - 103,
  );
  expect(cut.map(({ title }) => title)).toEqual([]);
});
