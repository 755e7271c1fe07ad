import { readFileSync } from 'node:fs';

export const dashboards = ['chain', 'node'].map((name) =>
  JSON.parse(readFileSync(new URL(`../../grafana/dashboards/${name}.json`, import.meta.url), 'utf8')),
);

export const panelTitled = (title) => dashboards.flatMap(({ panels }) => panels).find((panel) => panel.title === title);

/** Asks Prometheus what Grafana would for a target, over the last `spanS`. Gives each series' labels and values. */
export async function runTarget(prometheus, target, { spanS = 4, stepS = 1, node = '1', hop = '1' } = {}) {
  const variables = { node, hop, __interval: `${stepS}s`, __rate_interval: `${Math.max(stepS + 1, 4)}s` };
  const query = target.expr.replace(/\$(\w+)/g, (text, name) => variables[name] ?? text);
  // Not rounded down, which could leave out the very scrape that a test has waited for.
  const end = Date.now() / 1000;
  const { result } = target.instant
    ? await prometheus.api('query', { query })
    : await prometheus.api('query_range', { query, start: end - spanS, end, step: stepS });
  return result.map(({ metric, value, values = [value] }) => ({
    labels: metric,
    values: values.map(([, text]) => Number(text)),
  }));
}

export const largestAbs = (series) => Math.max(...series.flatMap(({ values }) => values.map(Math.abs)));
