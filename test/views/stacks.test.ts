// The live views of nodes that daemons run, from made-up samples.
import { expect, test } from 'vitest';
import { networkInfoOf } from '../../src/hosts/live/state/status.ts';
import { createScraper } from '../../src/views/metrics/metrics.ts';
import { traceOf } from '../../src/views/page/plots/traces.ts';
import { viewLines } from '../../src/views/terminal/terminal-lines.ts';
import { seriesOf, stackRun } from '../hosts/live/state/support.ts';
import { HOLDOVER } from '../results/support.ts';

const steady = (node, timeS) => ({ clockErrorNs: 10 * node + ((timeS * 8) % 2 === 0 ? 3 : -3) });

test("with no limit, the health follows a stack's clock, once its servo has pulled in", () => {
  const swings = (node, timeS) => ({ clockErrorNs: node === 2 && (timeS === 6 || timeS === 20) ? 2000 : 5 });
  const { healths, status } = stackRun(21, swings);
  // The swing at 6 s is of the start-up, which ends ten seconds after it.
  expect(healths).toEqual([...Array(16).fill('starting'), 'good', 'good', 'good', 'bad', 'bad']);
  expect(status.overLimit).toEqual(['clock']);
});

test.each(['te', 'filtered'])('a limit on %s is never shown as kept where a daemon follows', (measure) => {
  const inHoldover = (node, timeS) => (node === 2 && timeS > 65 ? HOLDOVER : {});
  const { healths, status } = stackRun(70, inHoldover, { [measure]: 1000 });
  expect(healths).not.toContain('good');
  expect(status).toMatchObject({ health: 'unknown', problems: [expect.stringContaining('judge clock= instead')] });
});

test("the page and the terminal get each node's clock error, and name the daemon", () => {
  const { state, status } = stackRun(30, steady);
  expect(networkInfoOf(state)).toMatchObject({ mainMeasure: 'clock', nodes: [{}, {}, { stack: 'ptp4l' }, {}] });
  expect(status.nodes[2]).toMatchObject({
    teNs: undefined,
    sdNs: undefined,
    clockWindow: { meanNs: 20, minNs: 17, maxNs: 23, sdNs: expect.closeTo(3, 1) },
    stackView: { portStates: ['SLAVE', 'MASTER'] },
  });
  expect(viewLines(state, status, 80).join('\n')).toMatch(/stack +ptp4l on node 2\nclock .*\n.*hop 2: 23\.0 ns/);
});

test('a Sync at which a daemon logged no offset is not drawn as holdover', () => {
  const values = (_, timeS) => ({ clockErrorNs: 7, offsetNs: Number.NaN, ...(timeS > 14 && HOLDOVER) });
  const rows = JSON.parse(JSON.stringify(stackRun(15, values).state.nodes[2].main.history.since(0)));
  const { synced, holdover } = traceOf(rows, 'Clock error');
  expect([synced[0], holdover[0]]).toEqual([
    [10.125, 7],
    [14.125, 7],
  ]);
});

test('the metrics of a stack have its clock and its own port states, and nothing that is unknown', async () => {
  const series = seriesOf(await createScraper(stackRun(30, steady).state)());
  expect(series.get('ptp_hop_stack_error_max_abs_seconds{hop="2"}')).toBe(23e-9);
  expect(series.get('ptpemu_stack_info{node="2",type="ptp4l"}')).toBe(1);
  expect(series.get('ptp_stack_port_info{node="2",port="2",state="MASTER"}')).toBe(1);
  const names = (pattern) => [...series.keys()].filter((key) => pattern.test(key));
  expect(names(/(time_error|dte|ptp_lost|as_capable).*(node|hop)="2"|stack.*(node|hop)="[013]"/)).toEqual([]);
  expect(series.get('ptp_lost_syncs_total{node="3"}')).toBe(0);
});
