// The panels that go by the hop number, which Prometheus knows only as the text of a label.

import * as common from '@grafana/grafana-foundation-sdk/common';
import * as heatmap from '@grafana/grafana-foundation-sdk/heatmap';
import * as trend from '@grafana/grafana-foundation-sdk/trend';
import { CTE_WINDOW_S } from '../../hosts/live/state/windows.ts';
import type { MetricName } from '../metrics/metric-catalog.ts';
import {
  type Caption,
  DROP_EMPTY_FRAMES,
  fixedColor,
  legend,
  lineWidth,
  NOTHING_YET,
  plot,
  tooltip,
  withBand,
} from './panels.ts';
import {
  DATA_SOURCE,
  highest,
  IN_DOMAIN,
  lowest,
  metric,
  rangeQuery,
  refIdAt,
  tableQuery,
  toNs,
  withLabel,
} from './queries.ts';

const atHops = (name: MetricName) => metric(name, IN_DOMAIN);

/** A node that a daemon runs has no dTE, so its clock error has a line of its own. */
const STACK = 'clock error of a stack';

/** One line and one band for the hop that `matcher` chooses, even if that changes with time. */
export function dteOverTime(caption: Caption, matcher: string) {
  const chosen = (name: MetricName) => metric(name, `${matcher}, ${IN_DOMAIN}`);
  return withBand(
    plot(caption, 'ns', {
      highest: toNs(`max(${highest(chosen('ptp_hop_dte_max_seconds'))})`),
      lowest: toNs(`min(${lowest(chosen('ptp_hop_dte_min_seconds'))})`),
      latest: toNs(`max(${chosen('ptp_hop_dte_seconds')})`),
      [STACK]: toNs(`max(${chosen('ptp_hop_stack_error_seconds')})`),
    }),
  ).overrideByName(STACK, [fixedColor('orange')]);
}

const LATEST = `max by (hop) (${atHops('ptp_hop_dte_seconds')})`;

/**
 * During a run the monitor gives it, as a span of Prometheus's time could reach back into an earlier run. After a run, it
 * is for the whole span of time on show.
 */
function edgeOfBand(kind: 'min' | 'max'): string {
  const onShow = `${kind} by (hop) (${kind}_over_time(${atHops(`ptp_hop_dte_${kind}_seconds`)}[$__range]))`;
  return `${kind} by (hop) (${atHops(`ptp_hop_dte_window_${kind}_seconds`)}) or (${onShow} unless on () ${metric('ptpemu_nodes')})`;
}

/** Grafana shows an error for a trend with no series, so each has a value at hop 0. */
const atHopZero = (value: number) => withLabel(`vector(${value})`, 'hop', '0');

/** The grandmaster's dTE is taken as zero. */
const fromHopZero = (secondsByHop: string) => `${toNs(secondsByHop)} or ${atHopZero(0)}`;

export function dteAgainstHop() {
  const columns = Object.entries({
    highest: fromHopZero(edgeOfBand('max')),
    lowest: fromHopZero(edgeOfBand('min')),
    latest: fromHopZero(LATEST),
    'standard deviation': fromHopZero(`max by (hop) (${atHops('ptp_hop_dte_stddev_seconds')})`),
    [`largest ${STACK}`]: toNs(`max by (hop) (${atHops('ptp_hop_stack_error_max_abs_seconds')})`),
    'no Syncs': `0 * max by (hop) (${atHops('ptp_hop_nodes_without_syncs')}) or NaN * ${LATEST} or ${atHopZero(NaN)}`,
  });
  const renameByName = Object.fromEntries(columns.map(([name], index) => [`Value #${refIdAt(index)}`, name]));
  const panel = new trend.PanelBuilder()
    .title('dTE against hop number')
    .description(
      `dTE is TE minus its mean over ${CTE_WINDOW_S} s of model time. The band holds the Syncs of that window, or after a run those of the span of time on show. Where several nodes share a hop, each line shows the worst.`,
    )
    .datasource(DATA_SOURCE)
    .targets(columns.map(([, expr], index) => tableQuery(expr).refId(refIdAt(index))))
    // A trend needs one table, with a numeric x field in ascending order.
    .transformations([
      { id: 'filterFieldsByName', options: { exclude: { names: ['Time'] } } },
      { id: 'merge', options: {} },
      { id: 'convertFieldType', options: { conversions: [{ targetField: 'hop', destinationType: 'number' }] } },
      { id: 'sortBy', options: { sort: [{ field: 'hop', desc: false }] } },
      { id: 'organize', options: { excludeByName: {}, indexByName: {}, renameByName } },
    ])
    .xField('hop')
    .unit('ns')
    .overrideByName('hop', [
      // The thin space keeps the last label from being cut.
      { id: 'unit', value: 'suffix:\u2009' },
      { id: 'decimals', value: 0 },
      { id: 'custom.axisLabel', value: '' },
    ])
    .overrideByName('standard deviation', [fixedColor('green'), lineWidth(2)])
    // A line would have cliffs, as the hops' latest Syncs are not all the same one.
    .overrideByName('latest', [
      { id: 'custom.drawStyle', value: 'points' },
      { id: 'custom.pointSize', value: 3 },
    ])
    // A single hop has no line, so it needs its point.
    .overrideByName(`largest ${STACK}`, [
      fixedColor('orange'),
      { id: 'custom.showPoints', value: 'always' },
      { id: 'custom.pointSize', value: 6 },
    ])
    .overrideByName('no Syncs', [
      fixedColor('red'),
      lineWidth(6),
      { id: 'custom.showPoints', value: 'always' },
      { id: 'custom.pointSize', value: 6 },
    ])
    .legend(legend())
    .tooltip(tooltip())
    .span(12)
    .height(9);
  return withBand(panel);
}

export function hopByTime() {
  // A step of 2 s or more always holds a scrape, so the query need not also read the latest, which would double its cost.
  const largest = (name: MetricName) => `max by (hop) (max_over_time(${atHops(name)}[$__interval]))`;
  const largestAbs = `${largest('ptp_hop_dte_max_abs_seconds')} or ${largest('ptp_hop_stack_error_max_abs_seconds')}`;
  return (
    new heatmap.PanelBuilder()
      .title('Largest abs dTE, by hop and time')
      .description(
        'Each row is a hop, and each cell the largest absolute dTE of any Sync there, or the clock error at a hop that has only stacks. The colours span the values on show. A gap is a time without Syncs.',
      )
      .datasource(DATA_SOURCE)
      // Grafana sorts the rows as numbers only if every series is named by a bare number. The format stays
      // "time series": "heatmap" would subtract each row from the next, as for a histogram's buckets.
      .withTarget(rangeQuery(toNs(largestAbs), '{{hop}}').refId('A'))
      .interval('2s')
      .maxDataPoints(150)
      .withTransformation(DROP_EMPTY_FRAMES)
      .noValue(NOTHING_YET)
      .calculate(false)
      .rowsFrame(new heatmap.RowsHeatmapOptionsBuilder().layout(common.HeatmapCellLayout.Unknown).value('abs dTE'))
      .color(
        new heatmap.HeatmapColorOptionsBuilder()
          .mode(heatmap.HeatmapColorMode.Scheme)
          .scheme('Viridis')
          .steps(128)
          .min(0),
      )
      .cellGap(0)
      .cellValues(new heatmap.CellValuesBuilder().unit('ns'))
      .yAxis(new heatmap.YAxisConfigBuilder().axisPlacement(common.AxisPlacement.Left).axisLabel('hop'))
      .tooltip(new heatmap.HeatmapTooltipBuilder().mode(common.TooltipDisplayMode.Single))
      .span(12)
      .height(9)
  );
}
