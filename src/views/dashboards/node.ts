// The Grafana dashboard of a single node.
import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import { NODE_STATES } from '../../hosts/live/state/api-types.ts';
import { CTE_WINDOW_S } from '../../hosts/live/state/windows.ts';
import type { MetricName } from '../metrics/metric-catalog.ts';
import { frame, labelVariable } from './frame.ts';
import { fixedColor, lineWidth, plot, states, withBand } from './panels.ts';
import { highest, IN_DOMAIN, inRange, joined, lowest, metric, toNs, toPpm } from './queries.ts';

const own = (name: MetricName) => metric(name, 'node="$node"');

/**
 * Its label `domain` is the chosen one. The application's clock has no series of its own: it is in the domain that the
 * node has selected at each time. A node that does not run selects none, and shows all its domains.
 */
const SHOWN_DOMAIN = [
  highest(metric('ptpemu_node_state', `node="$node", ${IN_DOMAIN}`)),
  `count_values("domain", ${own('ptp_selected_domain')})`,
  highest(own('ptpemu_node_state')),
].join(' or on () ');

/** The latest value at each step, or the extreme within it. */
function inShownDomain(name: MetricName, extreme?: 'min' | 'max'): string {
  const series = extreme ? { min: lowest, max: highest }[extreme](own(name)) : own(name);
  return `${extreme ?? 'max'} by (node) (${series} and on (domain) (${SHOWN_DOMAIN}))`;
}

const errorPlot = (title: string, meaning: string, latest: MetricName, peak: MetricName) =>
  plot({ title, description: `${meaning} The largest absolute value covers the Syncs between scrapes too.` }, 'ns', {
    latest: toNs(inShownDomain(latest)),
    'largest abs': toNs(inShownDomain(peak, 'max')),
  });

/** Counts come in reports a second apart, so over a short span 8 Syncs a second would show as 7 to 10. */
const RATE_SPAN_S = 30;

const perModelSecond = (name: MetricName) =>
  `rate(${own(name)}[${RATE_SPAN_S}s]) / scalar(delta(${metric('ptpemu_model_time_seconds')}[${RATE_SPAN_S}s]) / ${RATE_SPAN_S} > 0)`;

const errors = () => [
  withBand(
    plot(
      {
        title: 'TE',
        description: `The grandmaster's time as worked out from a Sync, minus the true one. The band holds every Sync. cTE is the mean over ${CTE_WINDOW_S} s of model time.`,
      },
      'ns',
      {
        highest: toNs(inShownDomain('ptp_time_error_max_seconds', 'max')),
        lowest: toNs(inShownDomain('ptp_time_error_min_seconds', 'min')),
        latest: toNs(inShownDomain('ptp_time_error_seconds')),
        cTE: toNs(inShownDomain('ptp_constant_time_error_seconds')),
      },
    ),
  ).overrideByName('cTE', [fixedColor('purple')]),
  errorPlot(
    'Filtered TE',
    'TE after the endpoint filter, as the publications measure it. It begins at the settling time.',
    'ptp_filtered_time_error_seconds',
    'ptp_filtered_time_error_max_abs_seconds',
  ),
  errorPlot(
    'Clock error',
    'The true error of the steered clock, which is what an application gets. It goes on in holdover.',
    'ptp_clock_error_seconds',
    'ptp_clock_error_max_abs_seconds',
  ),
  errorPlot(
    'Offset',
    'The steered clock minus the time from a Sync, which is all that a real device could report.',
    'ptp_offset_seconds',
    'ptp_offset_max_abs_seconds',
  ),
];

/** The measured line would hide the true one. */
const UNDERNEATH = [lineWidth(4)];

const estimates = () => [
  plot({ title: 'Rate ratio', description: "The grandmaster's frequency over this node's, minus 1." }, 'ppm', {
    true: toPpm(own('ptp_true_rate_offset_ratio')),
    measured: toPpm(own('ptp_rate_offset_ratio')),
    'measured − true': `1e9 * (${own('ptp_rate_offset_ratio')} - ${own('ptp_true_rate_offset_ratio')})`,
  })
    .overrideByName('measured − true', [
      { id: 'unit', value: 'suffix:ppb' },
      { id: 'custom.axisPlacement', value: 'right' },
      fixedColor('purple'),
    ])
    .overrideByName('true', UNDERNEATH),
  plot({ title: 'Rate drift', description: 'How fast the rate ratio changes.' }, 'suffix:ppm/s', {
    true: toPpm(own('ptp_true_rate_drift_per_second')),
    measured: toPpm(own('ptp_rate_drift_per_second')),
  }).overrideByName('true', UNDERNEATH),
  plot({ title: 'Link delay', description: 'The measured mean delay of the link that Syncs arrive over.' }, 'ns', {
    measured: toNs(inShownDomain('ptp_link_delay_seconds')),
  }),
  plot({ title: 'Residence time', description: 'How long a relay held the latest Sync before each scrape.' }, 's', {
    latest: own('ptp_residence_time_seconds'),
  }),
  plot({ title: 'Temperature', description: "The oscillator's temperature, if its model has one." }, 'celsius', {
    oscillator: own('ptp_temperature_celsius'),
  }),
  plot(
    {
      title: 'Message rates',
      description: `Messages per second of model time on all ports, averaged over ${RATE_SPAN_S} s. A line starts after its first count.`,
    },
    'suffix:/s',
    {
      '{{type}} sent': perModelSecond('ptp_messages_sent_total'),
      '{{type}} received': perModelSecond('ptp_messages_received_total'),
      'dropped: {{reason}}': perModelSecond('ptp_messages_dropped_total'),
    },
  ).min(0),
];

/** The present run's names come before those of earlier runs in the span of time on show. */
const NAMES = `${metric('ptpemu_node_info')} or on (node) ${inRange(metric('ptpemu_node_info'))}`;

export const nodeDashboard = (): Dashboard =>
  frame('ptpemu-node', { title: 'Node', description: 'What one node measures, beside the truth.' }, [
    states(
      { title: 'Sync state', description: 'A step of the plot shows the worst state scraped in it.' },
      NODE_STATES,
      { 'node {{name}}': joined(inShownDomain('ptpemu_node_state', 'min'), own('ptpemu_node_info'), 'node', 'name') },
    ).height(4),
    ...errors(),
    ...estimates(),
  ])
    .withVariable(labelVariable('node', 'Node', { series: NAMES, label: 'node', shown: 'name' }, ['1']))
    .build();
