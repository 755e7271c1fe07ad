import type { Builder } from '@grafana/grafana-foundation-sdk/cog';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import type { Caption } from './panels.ts';
import { DATA_SOURCE, highest, metric, rangeQuery } from './queries.ts';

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

/** A choice among node numbers, which the monitor knows before the first node has started. */
export function numberVariable(name: string, label: string, matchers?: string) {
  const query = `label_values(${metric('ptpemu_node_info', matchers)}, node)`;
  return new dashboard.QueryVariableBuilder(name)
    .label(label)
    .datasource(DATA_SOURCE)
    .query({ query, refId: 'PrometheusVariableQueryEditor-VariableQuery' })
    .definition(query)
    .refresh(dashboard.VariableRefresh.OnDashboardLoad)
    .sort(dashboard.VariableSort.NumericalAsc);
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
    .annotation(inPlainView(faultMarks()))
    .link(inPlainView(dashboardLinks()));
  for (const [index, panel] of panels.entries()) builder.withPanel(panel.id(index + 1));
  return builder;
}
