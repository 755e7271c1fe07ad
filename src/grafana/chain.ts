import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import { NODE_STATES, PEAK_WINDOW_S } from '../monitor/metric-catalog.ts';
import { frame, numberVariable } from './frame.ts';
import { dteAgainstHop, hopByTime, latestDte } from './hop-panels.ts';
import { figure, fixedColor, plot, states, withBand } from './panels.ts';
import { byHop, highest, inNodeOrder, lowest, metric, toNs } from './queries.ts';

const STATE = metric('ptpemu_node_state');
const IN_SYNC = NODE_STATES.indexOf('in-sync');
const ABS_TE = metric('ptp_time_error_max_abs_seconds');
const LIMIT = `max(${metric('ptpemu_time_error_limit_seconds')})`;
const LAG = metric('ptpemu_lag_max_seconds');
const CHOSEN_HOP = 'hop=~"$hop"';
const FIRST_HOPS = ['1', '10', '50', '100'];

const figures = () => [
  figure(
    { title: 'Nodes in sync', description: 'Nodes whose steered clock follows a grandmaster, which is not counted.' },
    'none',
    `sum(${STATE} == bool ${IN_SYNC})`,
  ),
  figure(
    { title: 'Nodes not in sync', description: 'Down, starting, stopped, out of sync or in holdover.' },
    'none',
    `sum(${STATE} < bool ${IN_SYNC})`,
    1,
  ),
  figure(
    { title: 'Worst TE', description: `The largest absolute TE at any node in the last ${PEAK_WINDOW_S} s.` },
    'ns',
    toNs(`max(${ABS_TE})`),
  ),
  figure(
    { title: 'Share of the TE limit', description: 'The worst TE over the limit, by default the 1 µs objective.' },
    'percentunit',
    `max(${ABS_TE}) / ${LIMIT}`,
    1,
  ),
  figure(
    { title: 'Worst lag', description: `How far the slowest node ran behind in the last ${PEAK_WINDOW_S} s.` },
    's',
    `max(${LAG})`,
    1,
  ),
  figure(
    { title: 'Alerts', description: 'Alerts that are firing. Prometheus lists them.' },
    'none',
    'count(ALERTS{alertstate="firing"}) or vector(0)',
    1,
  ),
];

const dteAtHop = () =>
  withBand(
    plot(
      { title: 'dTE at hop $hop', description: 'A scrape sees only the latest Sync. The band holds all of them.' },
      'ns',
      {
        highest: toNs(byHop('max', highest(metric('ptp_dynamic_time_error_max_seconds')), CHOSEN_HOP)),
        lowest: toNs(byHop('min', lowest(metric('ptp_dynamic_time_error_min_seconds')), CHOSEN_HOP)),
        latest: toNs(latestDte(CHOSEN_HOP)),
      },
    ),
  )
    .repeat('hop')
    .repeatDirection('h')
    .maxPerRow(2)
    .span(24);

const worstTe = () =>
  plot({ title: 'Worst TE against the limit', description: 'The largest absolute error at any node.' }, 'ns', {
    TE: toNs(`max(${highest(ABS_TE)})`),
    'filtered TE': toNs(`max(${highest(metric('ptp_filtered_time_error_max_abs_seconds'))})`),
    'clock error': toNs(`max(${highest(metric('ptp_clock_error_max_abs_seconds'))})`),
    limit: toNs(LIMIT),
  })
    .min(0)
    .overrideByName('limit', [fixedColor('red'), { id: 'custom.lineStyle', value: { fill: 'dash', dash: [10, 10] } }]);

const lag = () =>
  plot(
    { title: "The host's lag", description: 'Wall time by which the nodes run behind. It never becomes time error.' },
    's',
    { worst: `max(${highest(LAG)})`, median: `quantile(0.5, ${metric('ptpemu_lag_seconds')})` },
  ).min(0);

const syncStates = () =>
  states(
    {
      title: 'Sync state',
      description: 'A row for each node. A step of the plot shows the worst state scraped in it.',
    },
    inNodeOrder(lowest(STATE)),
  ).height(36);

export const chainDashboard = (): Dashboard =>
  frame('ptpemu-chain', { title: 'Chain', description: 'Time error along the whole network.' }, [
    ...figures(),
    dteAgainstHop(),
    worstTe(),
    lag(),
    dteAtHop(),
    hopByTime(),
    syncStates(),
  ])
    // No hop number is greater than the last node's.
    .withVariable(
      numberVariable('hop', 'Hops', 'node!="0"').multi(true).current({ text: FIRST_HOPS, value: FIRST_HOPS }),
    )
    .build();
