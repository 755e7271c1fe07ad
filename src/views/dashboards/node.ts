// The Grafana dashboard of a single node.
import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import { NODE_STATES } from '../../hosts/live/state/api-types.ts';
import { CTE_WINDOW_S } from '../../hosts/live/state/windows.ts';
import type { MetricName } from '../metrics/metric-catalog.ts';
import { frame, labelVariable } from './frame.ts';
import { fixedColor, plot, states, withBand } from './panels.ts';
import { highest, IN_DOMAIN, lowest, metric, toNs, toPpm } from './queries.ts';

const own = (name: MetricName) => metric(name, `node="$node", ${IN_DOMAIN}`);

const errorPlot = (title: string, meaning: string, latest: MetricName, peak: MetricName) =>
  plot({ title, description: `${meaning} The largest absolute value covers the Syncs between scrapes too.` }, 'ns', {
    latest: toNs(own(latest)),
    'largest abs': toNs(highest(own(peak))),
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
        highest: toNs(highest(own('ptp_time_error_max_seconds'))),
        lowest: toNs(lowest(own('ptp_time_error_min_seconds'))),
        latest: toNs(own('ptp_time_error_seconds')),
        cTE: toNs(own('ptp_constant_time_error_seconds')),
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

const estimates = () => [
  plot({ title: 'Rate ratio', description: "The grandmaster's frequency over this node's, minus 1." }, 'ppm', {
    true: toPpm(own('ptp_true_rate_offset_ratio')),
    measured: toPpm(own('ptp_rate_offset_ratio')),
  }),
  plot({ title: 'Rate drift', description: 'How fast the rate ratio changes.' }, 'suffix:ppm/s', {
    true: toPpm(own('ptp_true_rate_drift_per_second')),
    measured: toPpm(own('ptp_rate_drift_per_second')),
  }),
  plot({ title: 'Link delay', description: 'The measured mean delay of the link that Syncs arrive over.' }, 'ns', {
    measured: toNs(own('ptp_link_delay_seconds')),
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

export const nodeDashboard = (): Dashboard =>
  frame('ptpemu-node', { title: 'Node', description: 'What one node measures, beside the truth.' }, [
    states(
      { title: 'Sync state', description: 'A step of the plot shows the worst state scraped in it.' },
      NODE_STATES,
      { 'node {{node}}': lowest(own('ptpemu_node_state')) },
    ).height(4),
    ...errors(),
    ...estimates(),
  ])
    .withVariable(labelVariable('node', 'Node', { selector: metric('ptpemu_node_info'), label: 'node' }, ['1']))
    .build();
