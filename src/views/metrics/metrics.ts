// Renders a live run's metrics in Prometheus's text format.
import { Counter, Gauge, Registry } from 'prom-client';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { PEAK_WINDOW_S } from '../../hosts/live/state/windows.ts';
import { type Labels, METRICS, type MetricName } from './metric-catalog.ts';
import { emitMetrics } from './metric-values.ts';

export const METRICS_CONTENT_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

const NAMES = Object.keys(METRICS) as MetricName[];
const NO_LABELS: Labels = {};

/** A metric's text without its values. */
interface Form {
  readonly labelSets: readonly Labels[];
  /** The lines HELP and TYPE. */
  readonly heading: string;
  /** For each set of labels, a line break and the line up to its value. */
  readonly starts: readonly string[];
}

async function formOf(name: MetricName, labelSets: readonly Labels[]): Promise<Form> {
  const { type, help, labels: labelNames } = METRICS[name];
  const registry = new Registry();
  const options = { name, help, labelNames, registers: [registry] };
  const metric = type === 'counter' ? new Counter(options) : new Gauge(options);
  // A metric with no labels begins with a 0, but what is unknown must be absent.
  metric.remove({});
  for (const labels of labelSets) metric.inc(labels, 0);
  const lines = (await registry.getSingleMetricAsString(name)).split('\n');
  const heading = lines.splice(0, 2).join('\n');
  if (lines.length !== labelSets.length) throw new Error(`${name} has two series with the same labels`);
  return { labelSets, heading, starts: lines.map((line) => `\n${line.slice(0, -1)}`) };
}

function sameLabels(a: Labels, b: Labels): boolean {
  for (const name in a) if (a[name] !== b[name]) return false;
  for (const name in b) if (a[name] === undefined) return false;
  return true;
}

const fits = (form: Form, labelSets: readonly Labels[]) =>
  form.labelSets.length === labelSets.length &&
  form.labelSets.every((labels, index) => sameLabels(labels, labelSets[index] as Labels));

/**
 * Gives a function that renders the run's metrics, with extremes over `windowS` of wall time. Formatting the labels
 * costs several times as much as all the rest, so prom-client is asked again only when a metric's series have changed.
 */
export function createScraper(state: RunState): (windowS?: number) => Promise<string> {
  const forms = new Map<MetricName, Form>();
  return async (windowS = PEAK_WINDOW_S) => {
    const found = new Map(NAMES.map((name) => [name, { labelSets: [] as Labels[], values: [] as number[] }]));
    emitMetrics(state, windowS, (name, value, labels = NO_LABELS) => {
      if (value === undefined || !Number.isFinite(value)) return;
      const series = found.get(name);
      series?.labelSets.push(labels);
      series?.values.push(value);
    });
    const texts: string[] = [];
    for (const [name, { labelSets, values }] of found) {
      let form = forms.get(name);
      if (!form || !fits(form, labelSets)) form = await formOf(name, labelSets);
      forms.set(name, form);
      texts.push(`${form.heading}${form.starts.map((start, index) => start + values[index]).join('')}\n`);
    }
    return texts.join('\n');
  };
}
