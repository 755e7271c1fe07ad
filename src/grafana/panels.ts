import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import * as stat from '@grafana/grafana-foundation-sdk/stat';
import * as stateTimeline from '@grafana/grafana-foundation-sdk/statetimeline';
import * as timeSeries from '@grafana/grafana-foundation-sdk/timeseries';
import { NODE_STATES } from '../monitor/metric-catalog.ts';
import { DATA_SOURCE, instantQuery, rangeQuery, refIdAt } from './queries.ts';

export interface Caption {
  readonly title: string;
  readonly description: string;
}

type Unit = 'ns' | 's' | 'ppm' | 'suffix:ppm/s' | 'suffix:/s' | 'celsius' | 'percentunit' | 'none';

/** PromQL by legend. */
type Lines = Readonly<Record<string, string>>;

export const legend = () =>
  new common.VizLegendOptionsBuilder()
    .showLegend(true)
    .displayMode(common.LegendDisplayMode.List)
    .placement(common.LegendPlacement.Bottom);

export const tooltip = (mode = common.TooltipDisplayMode.Multi) =>
  new common.VizTooltipOptionsBuilder().mode(mode).sort(common.SortOrder.None);

export const fixedColor = (color: string) => ({ id: 'color', value: { mode: 'fixed', fixedColor: color } });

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

export const plot = ({ title, description }: Caption, unit: Unit, lines: Lines) =>
  new timeSeries.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATA_SOURCE)
    .targets(Object.entries(lines).map(([name, expr], index) => rangeQuery(expr, name).refId(refIdAt(index))))
    .unit(unit)
    .showPoints(common.VisibilityMode.Never)
    .legend(legend())
    .tooltip(tooltip())
    .span(12)
    .height(8);

/** One number, as it is now. It turns from green to red at `alarmFrom`, and is plain without one. */
export const figure = ({ title, description }: Caption, unit: Unit, expr: string, alarmFrom?: number) =>
  new stat.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATA_SOURCE)
    .withTarget(instantQuery(expr).refId('A'))
    .unit(unit)
    .reduceOptions(new common.ReduceDataOptionsBuilder().values(false).calcs(['lastNotNull']))
    .graphMode(common.BigValueGraphMode.None)
    .colorMode(alarmFrom === undefined ? common.BigValueColorMode.None : common.BigValueColorMode.Value)
    .thresholds(
      new dashboard.ThresholdsConfigBuilder()
        .mode(dashboard.ThresholdsMode.Absolute)
        .steps([{ value: null, color: 'green' }, ...(alarmFrom ? [{ value: alarmFrom, color: 'red' }] : [])]),
    )
    .span(4)
    .height(4);

const STATE_COLORS: Record<(typeof NODE_STATES)[number], string> = {
  down: 'dark-red',
  starting: 'gray',
  stopped: 'purple',
  'out-of-sync': 'orange',
  holdover: 'yellow',
  'in-sync': 'green',
  grandmaster: 'blue',
};

/** A row for each series, whose values are those of `ptpemu_node_state`. */
export const states = ({ title, description }: Caption, expr: string) =>
  new stateTimeline.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATA_SOURCE)
    .withTarget(rangeQuery(expr, 'node {{node}}').refId('A'))
    // With the default, thresholds, Grafana would merge the states by threshold and ignore their names.
    .colorScheme(new dashboard.FieldColorBuilder().mode(dashboard.FieldColorModeId.Fixed))
    .mappings([
      {
        type: dashboard.MappingType.ValueToText,
        options: Object.fromEntries(
          NODE_STATES.map((text, index) => [index, { index, text, color: STATE_COLORS[text] }]),
        ),
      },
    ])
    .maxDataPoints(600)
    .disablePagination()
    .legend(legend())
    .tooltip(tooltip(common.TooltipDisplayMode.Single))
    .span(24);
