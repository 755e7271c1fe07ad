// What Grafana does between a dashboard's JSON and a panel. The transformations, names and texts are from its own
// package. Its Prometheus data source is not in npm, so the frames are built here in the shapes that it gives.
import { createRequire } from 'node:module';
import { JSDOM } from 'jsdom';
import { vi } from 'vitest';
import { requestOf, targetOfVariable, targetsOf } from './requests.ts';

const { window } = new JSDOM('', { url: 'http://localhost' });
for (const name of ['window', 'document', 'navigator']) vi.stubGlobal(name, window[name]);
const grafana = createRequire(import.meta.url)('@grafana/data');
const transformers = new Map(Object.values(grafana.standardTransformers).map((each) => [each.id, each]));
grafana.standardTransformersRegistry.setInit(() =>
  [...transformers].map(([id, transformation]) => ({ id, name: id, transformation })),
);

export const { isLikelyAscendingVector } = grafana;

async function ask(prometheus, target, view) {
  const { result } = await prometheus.api(...requestOf(target, view));
  return result.map(({ metric, value, values = [value] }) => ({
    labels: metric,
    timesMs: values.map(([timeS]) => timeS * 1000),
    values: values.map(([, text]) => Number(text)),
  }));
}

function tableFrame(refId, series) {
  const names = [...new Set(series.flatMap(({ labels }) => Object.keys(labels)))].sort();
  const fields = [
    { name: 'Time', type: 'time', values: series.map(({ timesMs }) => timesMs[0]) },
    ...names.map((name) => ({ name, type: 'string', values: series.map(({ labels }) => labels[name] ?? '') })),
    { name: `Value #${refId}`, type: 'number', values: series.map(({ values }) => values[0]) },
  ];
  return grafana.createDataFrame({ refId, fields });
}

function seriesFrame({ refId, legendFormat }, { labels, timesMs, values }) {
  const displayNameFromDS = legendFormat.replace(/\{\{(\w+)}}/g, (_, label) => labels[label] ?? '');
  const fields = [
    { name: 'Time', type: 'time', values: timesMs },
    { name: 'Value', type: 'number', values, labels, config: { displayNameFromDS } },
  ];
  return grafana.createDataFrame({ refId, fields });
}

export async function framesOf(prometheus, target, view) {
  const series = await ask(prometheus, target, view);
  // For an empty result, Grafana's server sends one frame with no fields.
  if (series.length === 0) return [grafana.createDataFrame({ refId: target.refId, fields: [] })];
  return target.format === 'table'
    ? [tableFrame(target.refId, series)]
    : series.map((each) => seriesFrame(target, each));
}

/** The frames that a panel is handed, and its lines as `{ name, values }`. */
export async function panelData(prometheus, panel, view) {
  const given = (await Promise.all(targetsOf(panel).map((target) => framesOf(prometheus, target, view)))).flat();
  const frames = await new Promise((next, error) =>
    grafana.transformDataFrame(panel.transformations ?? [], given).subscribe({ next, error }),
  );
  const lines = frames.flatMap((frame) =>
    frame.fields
      .filter(({ type, name }) => type === 'number' && name !== panel.options.xField)
      .map((field) => ({
        name: grafana.getFieldDisplayName(field, frame, frames),
        values: field.values.filter((value) => value !== undefined && value !== null && !Number.isNaN(value)),
      })),
  );
  return { frames, lines };
}

export async function optionsOf(prometheus, variable, view, part = 'value') {
  const series = await ask(prometheus, targetOfVariable(variable), view);
  const texts = series.map(
    ({ labels }) => `{${Object.entries(labels).map(([name, value]) => `${name}="${value}"`)}} 1 0`,
  );
  const matches = texts.map((text) => grafana.stringToJsRegex(variable.regex).exec(text));
  // Grafana's numerical order counts a text with no digits as -1.
  const rank = (option) => Number(/\d+/.exec(option)?.[0] ?? -1);
  return matches.map((match) => match.groups?.[part] ?? match[1]).sort((a, b) => rank(a) - rank(b));
}

/** The text and colour of a value, for a field of this name. */
export function displayOf({ fieldConfig }, name, value) {
  const overrides = (fieldConfig.overrides ?? []).filter(({ matcher }) => matcher.options === name);
  const properties = overrides.flatMap((each) => each.properties.map(({ id, value: set }) => [id, set]));
  const config = { color: { mode: 'thresholds' }, ...fieldConfig.defaults, ...Object.fromEntries(properties) };
  // As Grafana does when it loads a dashboard.
  if (config.thresholds) config.thresholds.steps[0].value = -Infinity;
  const theme = grafana.createTheme();
  const field = { name, type: 'number', values: [value], config };
  const shown = grafana.getDisplayProcessor({ field, theme })(value);
  const color = ['green', 'red', 'blue', 'orange'].find(
    (each) => theme.visualization.getColorByName(each) === shown.color,
  );
  return { text: grafana.formattedValueToString(shown), color };
}
