// Builders for the PromQL queries of the Grafana dashboards.
import { DataqueryBuilder, PromQueryFormat } from '@grafana/grafana-foundation-sdk/prometheus';
import type { MetricName } from '../metrics/metric-catalog.ts';

/** As provisioned in grafana/provisioning/datasources. */
export const DATA_SOURCE = { type: 'prometheus', uid: 'ptpemu-prometheus' };

/** A selector whose name the compiler checks against the catalog. */
export const metric = (name: MetricName, matchers?: string): string => (matchers ? `${name}{${matchers}}` : name);

export const toNs = (seconds: string): string => `1e9 * (${seconds})`;
export const toPpm = (ratio: string): string => `1e6 * (${ratio})`;

/** Matches the chosen domain, and the series that have no such label because the network has one domain. */
export const IN_DOMAIN = 'domain=~"$domain|"';

// A point on a long plot stands for many scrapes, so it takes their extreme. On a short one, its step may hold none.
// The outer aggregation drops the metric's name, which only one side of `or` has, and which would split the series.
const extreme = (kind: 'min' | 'max') => (selector: string) =>
  `${kind} without () (${kind}_over_time(${selector}[$__interval]) or ${selector})`;
export const highest = extreme('max');
export const lowest = extreme('min');

/** Each series that has a value in the span of time on show. */
export const inRange = (selector: string): string => `last_over_time(${selector}[$__range])`;

export const withLabel = (vector: string, name: string, value: string): string =>
  `label_replace(${vector}, "${name}", "${value}", "", "")`;

/** Copies `label` from an info metric. A step of a plot may span two runs with other names, and a join needs just one. */
export const joined = (vector: string, info: string, by: string, label: string): string =>
  `${vector} * on (${by}) group_left (${label}) topk by (${by}) (1, ${highest(info)})`;

const query = (expr: string) => new DataqueryBuilder().datasource(DATA_SOURCE).expr(expr);

export const rangeQuery = (expr: string, legend: string): DataqueryBuilder => query(expr).range().legendFormat(legend);
export const instantQuery = (expr: string): DataqueryBuilder => query(expr).instant();
export const tableQuery = (expr: string): DataqueryBuilder => instantQuery(expr).format(PromQueryFormat.Table);

export const refIdAt = (index: number): string => String.fromCharCode('A'.charCodeAt(0) + index);
