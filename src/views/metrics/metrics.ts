// Renders a live run's metrics in Prometheus's text format.
import { Counter, Gauge, Registry } from 'prom-client';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { PEAK_WINDOW_S } from '../../hosts/live/state/windows.ts';
import { METRICS, type MetricSpec } from './metric-catalog.ts';
import { emitMetrics } from './metric-values.ts';

export const METRICS_CONTENT_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

function createMetric(name: string, { type, help, labels }: MetricSpec, registry: Registry): Counter | Gauge {
  const options = { name, help, labelNames: labels, registers: [registry] };
  return type === 'counter' ? new Counter(options) : new Gauge(options);
}

/** Gives a function that renders the run's metrics, with extremes over `windowS` of wall time. */
export function createScraper(state: RunState): (windowS?: number) => Promise<string> {
  const registry = new Registry();
  const metrics = new Map(Object.entries(METRICS).map(([name, spec]) => [name, createMetric(name, spec, registry)]));
  return (windowS = PEAK_WINDOW_S) => {
    // Each scrape starts from nothing, so that what is unknown is absent. A reset leaves a 0 where there are no labels.
    registry.resetMetrics();
    for (const metric of metrics.values()) metric.remove({});
    emitMetrics(state, windowS, (name, value, labels = {}) => {
      if (value === undefined || !Number.isFinite(value)) return;
      const metric = metrics.get(name);
      if (metric instanceof Counter) metric.inc(labels, value);
      else metric?.set(labels, value);
    });
    return registry.metrics();
  };
}
