// The settings of each service that Compose and Swarm have in common, as lines of YAML.
import { v8FlagsFor } from '../hosts/live/v8-flags.ts';
import { IMAGES, literal, SCENARIO_TARGET, type Stack, setting } from './stack.ts';

const healthCheck = (command: string, intervalS: number) =>
  `healthcheck: { test: [CMD, ${command}], interval: ${intervalS}s, timeout: 20s, start_period: 120s }`;

export const ptpemuSettings = (stack: Stack): string[] => [
  `image: ${setting('IMAGE', `ptpemu:${stack.version}`)}`,
  'init: true',
  'read_only: true',
  'cap_drop: [ALL]',
];

const pluginFlags = ({ plugins }: Stack) => plugins.map(({ target }) => ` --plugin ${target}`).join('');

export const nodeSettings = (stack: Stack, tokenFile: string): string[] => [
  `entrypoint: ptpemu node --monitor monitor:9320 --host 0.0.0.0 --udp-port 319 --token-file ${tokenFile}${pluginFlags(stack)}`,
  'environment:',
  `  PTPEMU_V8_FLAGS: ${v8FlagsFor(Math.max(...stack.containers.map(({ nodes }) => nodes))).join(' ')}`,
  'sysctls: [net.ipv4.ip_unprivileged_port_start=319]',
  healthCheck('ptpemu-health, node', 120),
];

export function monitorSettings(stack: Stack, flags: string): string[] {
  const { scenario, speed, record } = stack;
  const words = scenario.kind === 'arguments' ? scenario.words : scenario.kind === 'file' ? [SCENARIO_TARGET] : [];
  return [
    `entrypoint: ptpemu monitor --host 0.0.0.0 --speed ${setting('SPEED', speed)} --batch ${setting('BATCH', 'auto')} ${flags}${pluginFlags(stack)}`,
    ...(words.length > 0 ? [`command: [${words.map(literal).join(', ')}]`] : []),
    'environment:',
    `  PTPEMU_RECORD: ${setting('RECORD', Number(record))}`,
    '  # A monitor that is killed starts again. One whose run has ended stays ended, also if it missed a limit.',
    '  PTPEMU_RESTARTS: 10',
    ...(scenario.kind === 'inline' ? ['  PTPEMU_SCENARIO: |', ...scenario.lines.map((line) => `    ${line}`)] : []),
    healthCheck('ptpemu-health, monitor', 5),
  ];
}

/** After a restart, the default of 5 minutes would mix the series of the last run with those of this one. */
export const QUERY_FLAGS = ['--query.lookback-delta=15s'];

export const prometheusSettings = [
  `image: ${setting('PROMETHEUS_IMAGE', IMAGES.prometheus)}`,
  'command:',
  '  - --config.file=/etc/prometheus/prometheus.yml',
  '  - --storage.tsdb.path=/prometheus',
  '  - --storage.tsdb.retention.size=2GB',
  ...QUERY_FLAGS.map((flag) => `  - ${flag}`),
  healthCheck('wget, -qO-, "http://127.0.0.1:9090/-/ready"', 10),
];

export const grafanaSettings = [
  `image: ${setting('GRAFANA_IMAGE', IMAGES.grafana)}`,
  healthCheck('wget, -qO-, "http://127.0.0.1:3000/api/health"', 10),
];
