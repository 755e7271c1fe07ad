// Builders for the plots and state timelines of the Grafana dashboards.
import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import * as stateTimeline from '@grafana/grafana-foundation-sdk/statetimeline';
import * as timeSeries from '@grafana/grafana-foundation-sdk/timeseries';
import type { StandbyState } from '../../device/contract.ts';
import type { ShownState } from '../../hosts/live/state/api-types.ts';
import { DATA_SOURCE, rangeQuery, refIdAt } from './queries.ts';

export interface Caption {
  readonly title: string;
  readonly description: string;
}

export type Unit = 'ns' | 's' | 'ppm' | 'suffix:ppm/s' | 'suffix:/s' | 'celsius' | 'none';

/** PromQL by legend. */
export type QueriesByLegend = Readonly<Record<string, string>>;

export const NOTHING_YET = 'Nothing to show in this span of time';

export const legend = () =>
  new common.VizLegendOptionsBuilder()
    .showLegend(true)
    .displayMode(common.LegendDisplayMode.List)
    .placement(common.LegendPlacement.Bottom);

export const tooltip = (mode = common.TooltipDisplayMode.Multi) =>
  new common.VizTooltipOptionsBuilder().mode(mode).sort(common.SortOrder.None);

export const fixedColor = (color: string) => ({ id: 'color', value: { mode: 'fixed', fixedColor: color } });

export const lineWidth = (value: number) => ({ id: 'custom.lineWidth', value });

interface Overridable {
  overrideByName(name: string, properties: dashboard.DynamicConfigValue[]): unknown;
}

/** Shades the space between the series `highest` and `lowest`. */
export function withBand<Panel extends Overridable>(panel: Panel): Panel {
  panel.overrideByName('highest', [
    fixedColor('blue'),
    { id: 'custom.fillBelowTo', value: 'lowest' },
    { id: 'custom.fillOpacity', value: 20 },
  ]);
  panel.overrideByName('lowest', [fixedColor('blue')]);
  panel.overrideByName('latest', [fixedColor('orange')]);
  return panel;
}

const rangeQueries = (lines: QueriesByLegend) =>
  Object.entries(lines).map(([name, expr], index) => rangeQuery(expr, name).refId(refIdAt(index)));

export const plot = ({ title, description }: Caption, unit: Unit, lines: QueriesByLegend) =>
  new timeSeries.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATA_SOURCE)
    .targets(rangeQueries(lines))
    .unit(unit)
    .noValue(NOTHING_YET)
    .showPoints(common.VisibilityMode.Never)
    .legend(legend())
    .tooltip(tooltip())
    .span(12)
    .height(8);

/**
 * For an empty result Grafana's server sends a frame with no fields, which makes a timeline or a heat map show an error.
 * This keeps every field, and drops that frame.
 */
export const DROP_EMPTY_FRAMES = { id: 'filterFieldsByName', options: { include: { pattern: '.*' } } };

/** Healthy states have a dull colour, so that a fault stands out. */
const STATE_COLORS: Record<ShownState | StandbyState, string> = {
  down: 'dark-red',
  starting: 'gray',
  stopped: 'purple',
  'out-of-sync': 'orange',
  holdover: 'red',
  'in-sync': '#24452b',
  grandmaster: '#24452b',
  switch: '#24452b',
  init: 'gray',
  'not-redundant': 'yellow',
  redundant: '#24452b',
};

/** A row for each series, whose values are indexes into `names`. */
export const states = (
  { title, description }: Caption,
  names: readonly (keyof typeof STATE_COLORS)[],
  rows: QueriesByLegend,
) =>
  new stateTimeline.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATA_SOURCE)
    .targets(rangeQueries(rows))
    .withTransformation(DROP_EMPTY_FRAMES)
    .noValue(NOTHING_YET)
    // With the default, thresholds, Grafana would merge the states by threshold and ignore their names.
    .colorScheme(new dashboard.FieldColorBuilder().mode(dashboard.FieldColorModeId.Fixed))
    .mappings([
      {
        type: dashboard.MappingType.ValueToText,
        options: Object.fromEntries(names.map((text, index) => [index, { index, text, color: STATE_COLORS[text] }])),
      },
      // A gap would otherwise put the text for no value in the legend.
      {
        type: dashboard.MappingType.SpecialValue,
        options: {
          match: dashboard.SpecialValueMatch.Null,
          result: { index: names.length, text: ' ', color: 'transparent' },
        },
      },
    ])
    // A short state would show a part of its name. The legend has them all.
    .showValue(common.VisibilityMode.Never)
    .maxDataPoints(600)
    .disablePagination()
    .legend(legend())
    .tooltip(tooltip(common.TooltipDisplayMode.Single))
    .span(24);
