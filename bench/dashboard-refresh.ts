// Asks Prometheus what an open dashboard would ask, as Grafana is not there to do so.
import { setTimeout as sleep } from 'node:timers/promises';
import { dashboards, requestOf, targetOfVariable, targetsOf } from '../test/views/dashboards/requests.ts';

export type Request = readonly [path: string, parameters: Record<string, string>];

/** The time range that the dashboards open with, in steps of the scrape interval. */
export const SPAN_S = 300;

/** The requests of one refresh at `endS`, by panel, annotation or variable. A repeated panel is there once for each value. */
export function requestsOf(name: 'chain' | 'node', endS: number, chosen = {}): Map<string, Request[]> {
  const { panels, annotations, templating } = dashboards[name];
  const variables = {
    ...Object.fromEntries(templating.list.map(({ name, current }) => [name, current.value])),
    ...chosen,
  };
  const parts = new Map<string, Request[]>();
  const add = (title: string, targets: object[], repeated = {}) => {
    const view = { endS, spanS: SPAN_S, stepS: 1, variables: { ...variables, ...repeated } };
    parts.set(
      title,
      targets.map((target) => requestOf(target, view)),
    );
  };
  for (const variable of templating.list) add(`Variable ${variable.label}`, [targetOfVariable(variable)]);
  for (const { name, target } of annotations.list) add(name, [target]);
  for (const panel of panels) {
    for (const value of variables[panel.repeat] ?? [''])
      add(panel.title.replace(`$${panel.repeat}`, value), targetsOf(panel), { [panel.repeat]: value });
  }
  return parts;
}

/** `url` is Prometheus's, such as http://127.0.0.1:9090. */
export async function ask(url: string, [path, parameters]: Request): Promise<void> {
  const response = await fetch(`${url}/api/v1/${path}`, { method: 'POST', body: new URLSearchParams(parameters) });
  const answer = await response.text();
  if (!response.ok) throw new Error(`Prometheus answered ${answer} to ${parameters.query}`);
}

/** Refreshes the whole Chain dashboard at its own rate until `stop` is aborted. Gives the wall time of each refresh. */
export async function refreshChainDashboard(url: string, stop: AbortSignal): Promise<number[]> {
  const periodMs = 1000 * Number.parseFloat(dashboards.chain.refresh);
  const tookMs: number[] = [];
  while (!stop.aborted) {
    const startMs = performance.now();
    const requests = [...requestsOf('chain', Math.floor(Date.now() / 1000)).values()].flat();
    await Promise.all(requests.map((request) => ask(url, request)));
    tookMs.push(performance.now() - startMs);
    // An abort ends the wait by rejecting it.
    await sleep(Math.max(0, startMs + periodMs - performance.now()), undefined, { signal: stop }).catch(() => {});
  }
  return tookMs;
}
