// What a refresh of each panel costs a real Prometheus that holds a full time range of 100 hops: npx tsx bench/dashboards.ts
// --scenario hot-standby measures that preset, at the same size.
import { parseArgs } from 'node:util';
import { startPrometheus } from '../test/support/prometheus.ts';
import { recordStack, WAITING_S } from '../test/views/metrics/recording.ts';
import { ask, type Request, requestsOf, SPAN_S } from './dashboard-refresh.ts';
import { cpuSeconds } from './processes.ts';

const { values: options } = parseArgs({ options: { scenario: { type: 'string', default: 'iec60802' } } });
const ORIGIN_S = 1.7e9;
const RUN_S = SPAN_S + 20;
const REFRESHES = 20;
const MOST_MS = 100;

const prometheus = await startPrometheus();

async function cpuMsOf(requests: readonly Request[]): Promise<number> {
  const beforeS = cpuSeconds([prometheus.pid]);
  for (let count = 0; count < REFRESHES; count++) for (const request of requests) await ask(prometheus.url, request);
  return (1000 * (cpuSeconds([prometheus.pid]) - beforeS)) / REFRESHES;
}

try {
  await prometheus.write(await recordStack({ extends: options.scenario, hops: 100 }, RUN_S), ORIGIN_S);
  const show = (title: string, ms: number) => console.log(`${title.padEnd(44)} ${ms.toFixed(0).padStart(4)} ms of CPU`);
  for (const name of ['chain', 'node'] as const) {
    let allMs = 0;
    // With one domain, any choice shows it.
    for (const [title, requests] of requestsOf(name, ORIGIN_S + WAITING_S + RUN_S, { domain: 'application' })) {
      const ms = await cpuMsOf(requests);
      show(title, ms);
      allMs += ms;
      if (ms > MOST_MS) process.exitCode = 1;
    }
    show(`The whole ${name} dashboard`, allMs);
  }
} finally {
  await prometheus.stop();
}
