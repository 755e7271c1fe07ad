// Writes the Docker Swarm stack file that spreads a run over several hosts.
import { InputError } from '../support/errors.ts';
import { evenRuns } from '../support/even-runs.ts';
import { grafanaSettings, monitorSettings, nodeSettings, prometheusSettings, ptpemuSettings } from './services.ts';
import { indented, type MountedFile, monitorFiles, mountedAt, pathIn, type Stack, setting } from './stack.ts';

const TOKEN_FILE = '/run/secrets/ptpemu-token';

const prometheusConfigs = ['prometheus.yml', 'alerts.yml'].map((file) =>
  mountedAt(`docker/prometheus/${file}`, `/etc/prometheus/${file}`),
);
const grafanaConfigs = [
  'grafana.ini',
  'provisioning/datasources/datasource.yaml',
  'provisioning/dashboards/provider.yaml',
  'dashboards/chain.json',
  'dashboards/node.json',
].map((file) => mountedAt(`grafana/${file}`, `/etc/grafana/${file}`));

/** Swarm carries each file to the hosts that need it. */
const mounted = (configs: readonly MountedFile[]) =>
  configs.length === 0
    ? []
    : ['configs:', ...configs.map(({ name, target }) => `  - { source: ${name}, target: ${target} }`)];

const published = (name: string, port: number) =>
  `ports: [{ target: ${port}, published: "${setting(name, port)}", mode: host }]`;

function checkHosts(hosts: readonly string[], containers: number): void {
  for (const [index, host] of hosts.entries()) {
    if (!/^[a-z\d][\w.-]*$/i.test(host)) {
      throw new InputError(
        `--swarm: expected host names as \`docker node ls\` prints them, with commas between, but got ${JSON.stringify(host)}`,
      );
    }
    if (hosts.indexOf(host) < index) throw new InputError(`--swarm: expected each host once, but got ${host} twice`);
  }
  if (hosts.length > containers) {
    throw new InputError(
      `--swarm: expected at most ${containers} hosts, one for each container, but got ${hosts.length}`,
    );
  }
}

/** The text of a file for `docker stack deploy`. Each host gets one run of `stack.containers`. */
export function swarmFile(stack: Stack, hosts: readonly string[]): string {
  checkHosts(hosts, stack.containers.length);
  const monitorConfigs = monitorFiles(stack);
  const placements = hosts.map(
    (host, index) => `x-host-${index + 1}: &host-${index + 1}
  placement: { constraints: ["node.hostname == ${host}"] }
  endpoint_mode: dnsrr
  restart_policy: { condition: on-failure }`,
  );
  const nodes = evenRuns(stack.containers, hosts.length).flatMap((run, index) =>
    run.map(({ service, ids }) => `${service}: { <<: *node, deploy: *host-${index + 1}, command: --id ${ids} }`),
  );
  const configs = [...monitorConfigs, ...prometheusConfigs, ...grafanaConfigs].map(
    ({ name, path }) => `${name}: { file: ${pathIn(stack, path)} }`,
  );

  return `# Written by \`ptpemu compose --swarm\`. docs/guide/13-run-in-docker.md says how to deploy it.
# Swarm cannot publish on loopback alone: Grafana and the live page answer on every interface of ${hosts[0]}.
version: "3.8"

# With dnsrr no load balancer hides a node's address from the monitor, which passes it on to the node's neighbours.
${placements.join('\n')}

x-ptpemu: &ptpemu
${indented(2, ptpemuSettings(stack))}
  secrets: [ptpemu-token]

x-node: &node
  <<: *ptpemu
${indented(2, [...nodeSettings(stack, TOKEN_FILE), ...mounted(stack.plugins)])}

services:
  monitor:
    <<: *ptpemu
    deploy: { <<: *host-1, restart_policy: { condition: none } }
${indented(4, [...monitorSettings(stack, `--token-file ${TOKEN_FILE}`), ...mounted(monitorConfigs)])}
    ${published('PORT', 9319)}
    volumes: ["runs:/data", { type: tmpfs, target: /tmp }]

  prometheus:
    deploy: *host-1
${indented(4, [...prometheusSettings, ...mounted(prometheusConfigs)])}
    volumes: ["prometheus:/prometheus"]

  grafana:
    deploy: *host-1
${indented(4, [...grafanaSettings, ...mounted(grafanaConfigs)])}
    ${published('GRAFANA_PORT', 3000)}

${indented(2, nodes)}

networks:
  default: { driver: overlay }

secrets:
  ptpemu-token: { external: true }

configs:
${indented(2, configs)}

volumes:
  runs:
  prometheus:
`;
}
