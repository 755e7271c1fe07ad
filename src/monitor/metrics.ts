import { type Metric, Registry } from 'prom-client';
import { METRICS, type MetricSpec, PEAK_WINDOW_S } from './metric-catalog.ts';
import { emitMetrics } from './metric-values.ts';
import type { RunState } from './run-state.ts';

type Labels = Record<string, string | number>;
const NO_LABELS: Labels = {};

/**
 * A metric as prom-client's registry reads it. Its own Gauge hashes and validates the labels at every `set`, and its
 * Counter cannot take a total that was counted elsewhere.
 */
class Family {
  readonly name: string;
  readonly #spec: MetricSpec;
  /** The registry escapes a `sharedLabels` object only once, so each is kept for as long as its series lasts. */
  readonly #series: { labels: Labels; sharedLabels: Labels; value: number }[] = [];
  #count = 0;

  constructor(name: string, spec: MetricSpec) {
    this.name = name;
    this.#spec = spec;
  }

  add(value: number, labelValues: (string | number)[]): void {
    const names = this.#spec.labels;
    const series = this.#series[this.#count];
    if (series && names.every((name, index) => series.sharedLabels[name] === labelValues[index])) {
      series.value = value;
    } else {
      const sharedLabels = Object.fromEntries(names.map((name, index) => [name, labelValues[index] ?? '']));
      this.#series[this.#count] = { labels: NO_LABELS, sharedLabels, value };
    }
    this.#count++;
  }

  reset(): void {
    this.#count = 0;
  }

  get() {
    return {
      name: this.name,
      help: this.#spec.help,
      type: this.#spec.type,
      values: this.#series.slice(0, this.#count),
    };
  }
}

export const METRICS_CONTENT_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

/** Gives a function that renders the run's metrics, with extremes over `windowS` of wall time. */
export function createScraper(state: RunState): (windowS?: number) => Promise<string> {
  const registry = new Registry();
  const families = new Map(Object.entries(METRICS).map(([name, spec]) => [name, new Family(name, spec)]));
  for (const family of families.values()) registry.registerMetric(family as unknown as Metric);
  return (windowS = PEAK_WINDOW_S) => {
    registry.resetMetrics();
    emitMetrics(state, windowS, (name, value, ...labels) => {
      if (value !== undefined && Number.isFinite(value)) families.get(name)?.add(value, labels);
    });
    return registry.metrics();
  };
}
