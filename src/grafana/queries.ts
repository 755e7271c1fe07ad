import { DataqueryBuilder, PromQueryFormat } from '@grafana/grafana-foundation-sdk/prometheus';
import type { MetricName } from '../monitor/metric-catalog.ts';

/** As provisioned in grafana/provisioning/datasources. */
export const DATA_SOURCE = { type: 'prometheus', uid: 'ptpemu-prometheus' };

/** A selector whose name the compiler checks against the catalog. */
export const metric = (name: MetricName, matchers?: string): string => (matchers ? `${name}{${matchers}}` : name);

export const toNs = (seconds: string): string => `1e9 * (${seconds})`;
export const toPpm = (ratio: string): string => `1e6 * (${ratio})`;

// A point on a long plot stands for many scrapes, so it takes their extreme. On a short one, its step may hold none.
export const highest = (selector: string): string => `(max_over_time(${selector}[$__interval]) or ${selector})`;
export const lowest = (selector: string): string => `(min_over_time(${selector}[$__interval]) or ${selector})`;

/** Combines the nodes that are at the same hop of their active path. */
export const byHop = (aggregation: 'min' | 'max', byNode: string, matchers?: string): string =>
  `${aggregation} by (hop) (${byNode} * on (node) group_left (hop) ${metric('ptp_path_info', matchers)})`;

/** Prometheus sorts series by their labels as text, 10 before 2. A padded `index` sorts ahead of `node`. */
export const inNodeOrder = (byNode: string): string =>
  `min by (index, node) (label_replace(label_replace(${byNode}, "index", "0000$1", "node", "(.+)"), "index", "$1", "index", "0*(.{5})"))`;

const query = (expr: string) => new DataqueryBuilder().datasource(DATA_SOURCE).expr(expr);

export const rangeQuery = (expr: string, legend: string): DataqueryBuilder => query(expr).range().legendFormat(legend);
export const instantQuery = (expr: string): DataqueryBuilder => query(expr).instant();
export const tableQuery = (expr: string): DataqueryBuilder => instantQuery(expr).format(PromQueryFormat.Table);

export const refIdAt = (index: number): string => String.fromCharCode('A'.charCodeAt(0) + index);
