// The row of figures at the top of the Chain dashboard. Their titles are short enough for a window of 1440 pixels.

import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import * as stat from '@grafana/grafana-foundation-sdk/stat';
import { HEALTHS, NODE_STATES } from '../../hosts/live/state/api-types.ts';
import { PEAK_WINDOW_S } from '../../hosts/live/state/windows.ts';
import type { Measure } from '../../results/measures.ts';
import { type Caption, fixedColor, type QueriesByLegend, type Unit } from './panels.ts';
import { DATA_SOURCE, instantQuery, metric, refIdAt, toNs, withLabel } from './queries.ts';

/** Figures as they are now. Each of `colors` holds from its value up, and "No data" has none of them. */
const tile = (
  { title, description }: Caption,
  unit: Unit,
  figures: QueriesByLegend,
  colors: [from: number, color: string][] = [],
) =>
  new stat.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATA_SOURCE)
    .targets(
      Object.entries(figures).map(([name, expr], index) => instantQuery(expr).legendFormat(name).refId(refIdAt(index))),
    )
    .unit(unit)
    .noValue('–')
    .reduceOptions(new common.ReduceDataOptionsBuilder().values(false).calcs(['lastNotNull']))
    .graphMode(common.BigValueGraphMode.None)
    .colorMode(common.BigValueColorMode.Value)
    .thresholds(
      new dashboard.ThresholdsConfigBuilder()
        .mode(dashboard.ThresholdsMode.Absolute)
        .steps([{ value: null, color: 'text' }, ...colors.map(([value, color]) => ({ value, color }))]),
    )
    .span(4)
    .height(3);

/** A series whose label `text` is `phrase`, with a `%` that stands for such as "37 of 101". */
function counting(phrase: string, part: string, whole: string): string {
  const counts = `count_values("part", ${part}) * on () group_left (whole) count_values("whole", ${whole})`;
  return `label_replace(label_join(${counts}, "text", " of ", "part", "whole"), "text", "${phrase.replace('%', () => '$1')}", "text", "(.+)")`;
}

const HEALTH = `max(${metric('ptpemu_health')})`;
const ALL_IS_WELL = `${HEALTH} == ${HEALTHS.indexOf('good')}`;
const ONLY_REDUNDANCY_LOST = `max(${metric('ptp_only_redundancy_lost')}) == 1`;
const AMBER = HEALTHS.indexOf('unknown');

/** The first of `cases` that has a series, with its key as the label `case`. */
const firstOf = (cases: Record<string, string>) =>
  Object.entries(cases)
    .map(([name, series]) => withLabel(series, 'case', name))
    .join(' or on () ');

function state() {
  const [inSync, followers] = [`max(${metric('ptpemu_nodes_in_sync')})`, `max(${metric('ptpemu_followers')})`];
  const when = (shown: (typeof HEALTHS)[number]) => `* on () group_left () (${HEALTH} == ${HEALTHS.indexOf(shown)})`;
  // The first of these that has a series is shown. Its value gives the colour.
  const cases = [
    `${counting('Starting: % up', `sum(${metric('ptpemu_node_up')})`, `max(${metric('ptpemu_nodes')})`)} ${when('starting')} unless on () ${metric('ptpemu_model_time_seconds')}`,
    `${counting('Starting: % in sync', inSync, followers)} ${when('starting')}`,
    `${counting('% in sync', inSync, followers)} ${when('good')}`,
    withLabel(`${AMBER} * (${ONLY_REDUNDANCY_LOST})`, 'text', 'Not redundant'),
    `${withLabel(`max(${metric('ptp_grandmasters')}) > bool 1 > 0`, 'text', 'Split between grandmasters')} ${when('bad')}`,
    `${counting('Fault: % in sync', `${inSync} < ${followers}`, followers)} ${when('bad')}`,
    `${withLabel(`count(${metric('ptp_error_over_limit_seconds')}) > bool 0`, 'text', 'Over a limit')} ${when('bad')}`,
    `${withLabel('vector(1)', 'text', 'Fault')} ${when('bad')}`,
    `${withLabel('vector(1)', 'text', 'Limits cannot be judged')} ${when('unknown')}`,
    withLabel('vector(-1)', 'text', 'No run'),
  ];
  return tile(
    {
      title: 'State',
      description:
        'Green while every node is in sync with one grandmaster, within the limits. Amber if hot standby has lost only its redundancy, or a limit cannot be judged.',
    },
    'none',
    { '{{text}}': cases.map((each) => `(${each})`).join(' or on () ') },
    [
      [-1, 'gray'],
      [HEALTHS.indexOf('starting'), 'blue'],
      [HEALTHS.indexOf('good'), 'green'],
      [HEALTHS.indexOf('bad'), 'red'],
      [AMBER, 'orange'],
    ],
  )
    .textMode(common.BigValueTextMode.Name)
    .colorMode(common.BigValueColorMode.Background)
    .span(6);
}

/** A threshold cannot follow the scenario's limit, so the query says which side of it the figure is on. */
function worst(measure: Measure, title: string, meaning: string) {
  const chosen = `measure="${measure}"`;
  const [error, limit] = [metric('ptp_worst_error_seconds', chosen), metric('ptpemu_limit_seconds', chosen)];
  // The largest error of the nodes that are known says nothing of the others.
  const noNodeDown = `min(${metric('ptpemu_group_state')}) > ${NODE_STATES.indexOf('down')}`;
  const sides = firstOf({
    over: `max(${error} > ${limit})`,
    within: `max(${error}) and (${ALL_IS_WELL} or ${ONLY_REDUNDANCY_LOST} and ${noNodeDown})`,
    'so far': `max(${error})`,
  });
  const description = `${meaning} It is the largest of the last ${PEAK_WINDOW_S} s, start-up aside. It is red when over the limit, and green only while every running clock is known to be well.`;
  return tile({ title, description }, 'ns', { '{{case}}': toNs(sides) })
    .textMode(common.BigValueTextMode.Value)
    .overrideByName('within', [fixedColor('green')])
    .overrideByName('over', [fixedColor('red')]);
}

function alerts() {
  // Without the monitor, the State tile already says "No run".
  const firing = 'alertstate="firing", alertname!="MonitorDown"';
  const names = `count(count by (alertname) (ALERTS{${firing}}))`;
  const counts = firstOf({
    critical: `${names} and on () ALERTS{${firing}, severity="critical"}`,
    warning: names,
    none: `0 * (${ALL_IS_WELL})`,
    'none yet': `0 * ${HEALTH}`,
  });
  const description =
    'The kinds of alert that are firing, each counted once for all its nodes. It is red if one is critical, and amber for warnings. Prometheus lists them.';
  return tile({ title: 'Alerts', description }, 'none', { '{{case}}': counts })
    .textMode(common.BigValueTextMode.Value)
    .overrideByName('critical', [fixedColor('red')])
    .overrideByName('warning', [fixedColor('orange')])
    .overrideByName('none', [fixedColor('green')]);
}

export const tiles = () => [
  state(),
  worst('clock', 'Worst clock', 'The true error of any steered clock, which goes on in holdover.').span(5),
  worst('te', 'Worst TE', 'The TE at any node. Where a node has no Syncs, its clock error stands in.'),
  tile(
    {
      title: 'Host',
      description: `How far the slowest node ran behind in the last ${PEAK_WINDOW_S} s, and the speed that the host manages. Neither becomes time error.`,
    },
    's',
    { lag: `max(${metric('ptpemu_worst_lag_seconds')})`, speed: `max(${metric('ptpemu_speed_ratio')})` },
    [
      [0, 'green'],
      [1, 'red'],
    ],
  )
    .textMode(common.BigValueTextMode.ValueAndName)
    .overrideByName('speed', [{ id: 'unit', value: 'none' }, fixedColor('text')])
    .span(5),
  alerts(),
];
