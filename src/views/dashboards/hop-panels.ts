// The panels that go by the hop number, which Prometheus knows only as the text of a label.

import * as common from '@grafana/grafana-foundation-sdk/common';
import * as heatmap from '@grafana/grafana-foundation-sdk/heatmap';
import * as trend from '@grafana/grafana-foundation-sdk/trend';
import { CTE_WINDOW_S } from '../../hosts/live/state/windows.ts';
import { type Caption, fixedColor, legend, plot, tooltip, withBand } from './panels.ts';
import {
  byHop,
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

const DTE_MAX = metric('ptp_dynamic_time_error_max_seconds', IN_DOMAIN);
const DTE_MIN = metric('ptp_dynamic_time_error_min_seconds', IN_DOMAIN);

/**
 * Adds hop 0, as Grafana shows an error for a trend or a heat map with no series. The grandmaster's dTE is taken as
 * zero.
 */
const fromHopZero = (secondsByHop: string) => `${toNs(secondsByHop)} or ${withLabel('vector(0)', 'hop', '0')}`;

/** Grafana puts ticks between the hops of a short chain. */
const NO_HALF_HOPS = {
  type: 'value',
  options: Object.fromEntries(Array.from({ length: 50 }, (_, hop) => [hop + 0.5, { text: '' }])),
};

/** The latest dTE at each hop. Of several nodes there, the one that is farthest from zero. */
function latestDte(chosenPaths?: string): string {
  const dte = metric('ptp_dynamic_time_error_seconds', IN_DOMAIN);
  const [most, least] = [byHop('max', dte, chosenPaths), byHop('min', dte, chosenPaths)];
  return `${most} >= -${least} or ${least}`;
}

/** One line and one band, even if the hop of `chosenPaths` changes with time. */
export const dteOverTime = (caption: Caption, chosenPaths: string) =>
  withBand(
    plot(caption, 'ns', {
      highest: toNs(`max(${byHop('max', highest(DTE_MAX), chosenPaths)})`),
      lowest: toNs(`min(${byHop('min', lowest(DTE_MIN), chosenPaths)})`),
      latest: toNs(`max(${latestDte(chosenPaths)})`),
    }),
  );

export function dteAgainstHop() {
  const columns = Object.entries({
    highest: byHop('max', `max_over_time(${DTE_MAX}[${CTE_WINDOW_S}s])`),
    lowest: byHop('min', `min_over_time(${DTE_MIN}[${CTE_WINDOW_S}s])`),
    latest: latestDte(),
    'standard deviation': byHop('max', metric('ptp_time_error_stddev_seconds', IN_DOMAIN)),
  });
  const renameByName = Object.fromEntries(columns.map(([name], index) => [`Value #${refIdAt(index)}`, name]));
  const panel = new trend.PanelBuilder()
    .title('dTE against hop number')
    .description(
      `dTE is TE minus its mean over ${CTE_WINDOW_S} s of model time. The band holds every Sync of the last ${CTE_WINDOW_S} s. Where several nodes share a hop, each line shows the worst.`,
    )
    .datasource(DATA_SOURCE)
    .targets(columns.map(([, expr], index) => tableQuery(fromHopZero(expr)).refId(refIdAt(index))))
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
      { id: 'unit', value: 'none' },
      { id: 'mappings', value: [NO_HALF_HOPS] },
      { id: 'custom.axisLabel', value: 'hop' },
    ])
    .overrideByName('standard deviation', [fixedColor('green')])
    .legend(legend())
    .tooltip(tooltip())
    .span(12)
    .height(8);
  return withBand(panel);
}

export function hopByTime() {
  const [above, below] = [highest(DTE_MAX), `-${lowest(DTE_MIN)}`];
  const largestAbs = byHop('max', `(${above} > ${below} or ${below})`);
  return (
    new heatmap.PanelBuilder()
      .title('Largest abs dTE, by hop and time')
      .description(
        'Each row is a hop, and each cell the largest absolute dTE of any Sync there. The colours span the values on show. A gap is a time without Syncs.',
      )
      .datasource(DATA_SOURCE)
      // Grafana sorts the rows as numbers only if every series is named by a bare number. The format stays
      // "time series": "heatmap" would subtract each row from the next, as for a histogram's buckets.
      .withTarget(rangeQuery(fromHopZero(largestAbs), '{{hop}}').refId('A'))
      .maxDataPoints(300)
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
      .span(24)
      .height(10)
  );
}
