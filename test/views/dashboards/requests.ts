// The committed dashboards, and what Grafana asks of Prometheus for them.
import { readFileSync } from 'node:fs';

export const dashboards = Object.fromEntries(
  ['chain', 'node'].map((name) => [
    name,
    JSON.parse(readFileSync(new URL(`../../../grafana/dashboards/${name}.json`, import.meta.url), 'utf8')),
  ]),
);

const interpolate = (text, variables) => text.replace(/\$(\w+)/g, (whole, name) => variables[name] ?? whole);

/**
 * A path of Prometheus's API and its parameters. `view` is what the user has open: `{ endS, spanS, stepS, variables }`.
 * `interval` is the shortest step that the query allows.
 */
export function requestOf({ expr, instant, interval = '0s' }, { endS, spanS, stepS, variables }) {
  const step = Math.max(stepS, Number.parseFloat(interval));
  const query = interpolate(expr, { ...variables, __interval: `${step * 1000}ms`, __range: `${spanS}s` });
  return instant ? ['query', { query, time: endS }] : ['query_range', { query, start: endS - spanS, end: endS, step }];
}

export const targetsOf = ({ targets, interval }) => targets.map((target) => ({ interval, ...target }));

export const targetOfVariable = ({ query }) => ({ expr: /^query_result\((.+)\)$/.exec(query.query)[1], instant: true });
