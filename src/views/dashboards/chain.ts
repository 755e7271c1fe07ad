// The Grafana dashboard of the whole network.
import * as common from '@grafana/grafana-foundation-sdk/common';
import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import { NODE_STATES } from '../../hosts/live/state/api-types.ts';
import type { Measure } from '../../results/measures.ts';
import { STANDBY_STATES } from '../metrics/metric-catalog.ts';
import { frame, labelVariable } from './frame.ts';
import { dteAgainstHop, dteOverTime, hopByTime } from './hop-panels.ts';
import { fixedColor, lineWidth, plot, states } from './panels.ts';
import { highest, inRange, lowest, metric, toNs } from './queries.ts';
import { tiles } from './tiles.ts';

const BAND = 'A scrape sees only the latest Sync. The band holds all of them.';
const WORST_STATE = 'Each row shows the worst state of its nodes.';

const dteAtLastHop = () =>
  dteOverTime({ title: 'dTE over time, at the last hop', description: BAND }, 'last="true"').span(24).height(10);

const dteAtChosenHops = () =>
  dteOverTime({ title: 'dTE at hop $hop', description: BAND }, 'hop=~"$hop"')
    .repeat('hop')
    .repeatDirection('h')
    .maxPerRow(2)
    .span(24);

function worstErrors() {
  const worst = (measure: Measure) =>
    toNs(`max(${highest(metric('ptp_worst_error_seconds', `measure="${measure}"`))})`);
  const limit = (measure: Measure) => `max(${metric('ptpemu_limit_seconds', `measure="${measure}"`)})`;
  const dashed = (color: string) => [
    fixedColor(color),
    { id: 'custom.lineStyle', value: { fill: 'dash', dash: [10, 10] } },
  ];
  const description =
    "The largest absolute error at any node, start-up aside. The error against true time needs a timeSource. A measure has a line for its own limit only if that differs from the clock's.";
  return plot({ title: 'Worst errors against the limit', description }, 'ns', {
    'clock error': worst('clock'),
    TE: worst('te'),
    'filtered TE': worst('filtered'),
    'against true time': worst('absolute'),
    limit: toNs(limit('clock')),
    'TE limit': toNs(`${limit('te')} != ${limit('clock')}`),
    'filtered TE limit': toNs(`${limit('filtered')} != ${limit('clock')}`),
    'absolute limit': toNs(`${limit('absolute')} != ${limit('clock')}`),
  })
    .scaleDistribution(new common.ScaleDistributionConfigBuilder().type(common.ScaleDistribution.Log).log(10))
    .axisSoftMin(100)
    .axisSoftMax(2000)
    .overrideByName('clock error', [fixedColor('orange'), lineWidth(2)])
    .overrideByName('TE', [fixedColor('blue')])
    .overrideByName('filtered TE', [fixedColor('purple')])
    .overrideByName('against true time', [fixedColor('green'), lineWidth(2)])
    .overrideByName('absolute limit', dashed('super-light-green'))
    .overrideByName('limit', dashed('red'))
    .overrideByName('TE limit', dashed('super-light-blue'))
    .overrideByName('filtered TE limit', dashed('super-light-purple'))
    .height(7);
}

const syncStates = () =>
  states(
    { title: 'Sync state', description: `${WORST_STATE} The Node dashboard shows any one of them.` },
    NODE_STATES,
    {
      'nodes {{nodes}}': lowest(metric('ptpemu_group_state')),
    },
  )
    .span(12)
    .height(7);

const difference = () =>
  plot(
    {
      title: 'Largest difference between two clocks',
      description:
        'It needs no grandmaster as its reference, so it also shows a split network and a failover. With several domains it covers only the first, or under hot standby the clocks that applications read.',
    },
    'ns',
    {
      'any two': toNs(`max(${highest(metric('ptp_clock_difference_max_seconds'))})`),
      'the compared nodes': toNs(`max(${highest(metric('ptp_compared_difference_max_seconds'))})`),
    },
  ).min(0);

const host = () =>
  plot(
    {
      title: "The host's lag and speed",
      description:
        'Lag is the wall time by which the nodes run behind. Speed is model time over wall time. Batch is the model time that a node does in one turn. None of them becomes time error.',
    },
    's',
    {
      'worst lag': `max(${highest(metric('ptpemu_worst_lag_seconds'))})`,
      'median lag': `max(${metric('ptpemu_median_lag_seconds')})`,
      batch: `max(${metric('ptpemu_batch_seconds')})`,
      speed: `min(${lowest(metric('ptpemu_speed_ratio'))})`,
    },
  )
    .min(0)
    .overrideByName('speed', [
      { id: 'unit', value: 'none' },
      { id: 'custom.axisPlacement', value: 'right' },
    ]);

const standby = () =>
  states({ title: 'Hot standby', description: WORST_STATE }, STANDBY_STATES, {
    'all nodes': `min(${lowest(metric('ptp_worst_standby_state'))})`,
  })
    .noValue('This run has no hot standby')
    .height(4);

export const chainDashboard = (): Dashboard =>
  frame('ptpemu-chain', { title: 'Chain', description: 'Time error along the whole network.' }, [
    ...tiles(),
    dteAgainstHop(),
    hopByTime(),
    worstErrors(),
    syncStates(),
    dteAtLastHop(),
    dteAtChosenHops(),
    difference(),
    host(),
    standby(),
  ])
    // No hop number is greater than the last node's.
    .withVariable(
      labelVariable('hop', 'Hops', { series: inRange(metric('ptpemu_node_info', 'node!="0"')), label: 'node' }, [
        '1',
        '10',
        '50',
        '100',
      ]),
    )
    .build();
