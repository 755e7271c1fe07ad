// The variables and settings that both Grafana dashboards share.
import type { Builder } from '@grafana/grafana-foundation-sdk/cog';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import { APPLICATION } from '../metrics/metric-catalog.ts';
import type { Caption } from './panels.ts';
import { DATA_SOURCE, highest, inRange, metric, rangeQuery, withLabel } from './queries.ts';

type PanelBuilder = Builder<dashboard.Panel> & { id(id: number): Builder<dashboard.Panel> };

/** The SDK's default would tuck a control away in a menu. */
const inPlainView = <Control extends { placement?: unknown }>(builder: Builder<Control>): Builder<Control> => ({
  build: () => ({ ...builder.build(), placement: undefined }),
});

const dashboardLinks = () =>
  new dashboard.DashboardLinkBuilder('ptpemu')
    .type(dashboard.DashboardLinkType.Dashboards)
    .tags(['ptpemu'])
    .keepTime(true);

const faultMarks = () =>
  new dashboard.AnnotationQueryBuilder()
    .name('Faults')
    .datasource(DATA_SOURCE)
    .enable(true)
    .iconColor('red')
    .target(
      rangeQuery(highest(metric('ptpemu_fault_active')), '')
        .refId('Anno')
        .interval('1s'),
    )
    .titleFormat('{{type}}')
    .textFormat('{{description}}');

/**
 * A choice among the values of a label. Grafana would empty the choice for good if there were none, as before the first
 * scrape, so `initial` stands in for them. The label `shown` gives the choices' texts. It must sort before `label`.
 */
export function labelVariable(
  name: string,
  title: string,
  source: { series: string; label: string; shown?: string },
  initial: string[],
) {
  const { series, label, shown } = source;
  const standIns = initial
    .map((value) => withLabel(shown ? withLabel('vector(1)', shown, value) : 'vector(1)', label, value))
    .join(' or ');
  const query = `query_result(count by (${shown ? `${shown}, ` : ''}${label}) (${series}) or on () (${standIns}))`;
  const current = initial.length > 1 ? initial : `${initial[0]}`;
  return new dashboard.QueryVariableBuilder(name)
    .label(title)
    .datasource(DATA_SOURCE)
    .query({ query, refId: 'PrometheusVariableQueryEditor-VariableQuery' })
    .definition(query)
    .regex(shown ? `/${shown}="(?<text>.*)", ?${label}="(?<value>\\w+)"/` : `/${label}="(\\w+)"/`)
    .refresh(dashboard.VariableRefresh.OnTimeRangeChanged)
    .sort(shown ? dashboard.VariableSort.NaturalAsc : dashboard.VariableSort.NumericalAsc)
    .multi(initial.length > 1)
    .current({ text: current, value: current });
}

/** Grafana takes the first option if its choice is gone, and sorts a word before the numbers. */
function domainVariable() {
  const numbered = inRange(metric('ptpemu_node_state', 'node="0", domain!=""'));
  const application = withLabel(inRange(metric('ptp_nodes_not_redundant')), 'domain', APPLICATION);
  return labelVariable('domain', 'Domain', { series: `${numbered} or ${application}`, label: 'domain' }, ['single']);
}

/** What both dashboards have around their panels. */
export function frame(uid: string, { title, description }: Caption, panels: readonly PanelBuilder[]) {
  const builder = new dashboard.DashboardBuilder(title)
    .uid(uid)
    .description(description)
    .tags(['ptpemu'])
    .time({ from: 'now-5m', to: 'now' })
    .refresh('5s')
    .timepicker(new dashboard.TimePickerBuilder().refreshIntervals(['1s', '2s', '5s', '10s', '30s', '1m']))
    .tooltip(dashboard.DashboardCursorSync.Crosshair)
    .withVariable(domainVariable())
    .annotation(inPlainView(faultMarks()))
    .link(inPlainView(dashboardLinks()));
  for (const [index, panel] of panels.entries()) builder.withPanel(panel.id(index + 1));
  return builder;
}
