// The settings of each service that Compose and Swarm have in common, as lines of YAML.
import { IMAGES, literal, SCENARIO_TARGET, type Stack, setting } from './stack.ts';

const healthCheck = (command: string, intervalS: number) =>
  `healthcheck: { test: [CMD, ${command}], interval: ${intervalS}s, timeout: 20s, start_period: 120s }`;

export const ptpemuSettings = (stack: Stack): string[] => [
  `image: ${setting('IMAGE', `ptpemu:${stack.version}`)}`,
  'init: true',
  'read_only: true',
  'cap_drop: [ALL]',
];

export const nodeSettings = (tokenFile: string): string[] => [
  `entrypoint: ptpemu node --monitor monitor:9320 --host 0.0.0.0 --udp-port 319 --token-file ${tokenFile}`,
  'sysctls: [net.ipv4.ip_unprivileged_port_start=319]',
  healthCheck('ptpemu-health, node', 120),
];

export function monitorSettings({ scenario, speed, record }: Stack, tokenFile: string): string[] {
  const words = scenario.kind === 'arguments' ? scenario.words : scenario.kind === 'file' ? [SCENARIO_TARGET] : [];
  return [
    `entrypoint: ptpemu monitor --host 0.0.0.0 --speed ${setting('SPEED', speed)} --token-file ${tokenFile}`,
    ...(words.length > 0 ? [`command: [${words.map(literal).join(', ')}]`] : []),
    'environment:',
    `  PTPEMU_RECORD: ${setting('RECORD', Number(record))}`,
    ...(scenario.kind === 'inline' ? ['  PTPEMU_SCENARIO: |', ...scenario.lines.map((line) => `    ${line}`)] : []),
    healthCheck('ptpemu-health, monitor', 5),
  ];
}

export const prometheusSettings = [
  `image: ${setting('PROMETHEUS_IMAGE', IMAGES.prometheus)}`,
  'command:',
  '  - --config.file=/etc/prometheus/prometheus.yml',
  '  - --storage.tsdb.path=/prometheus',
  '  - --storage.tsdb.retention.size=2GB',
  // After a restart, the default of 5 minutes would mix the series of the last run with those of this one.
  '  - --query.lookback-delta=15s',
  healthCheck('wget, -qO-, "http://127.0.0.1:9090/-/ready"', 10),
];

export const grafanaSettings = [
  `image: ${setting('GRAFANA_IMAGE', IMAGES.grafana)}`,
  healthCheck('wget, -qO-, "http://127.0.0.1:3000/api/health"', 10),
];
