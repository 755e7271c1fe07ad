// Writes the compose.yaml that runs the nodes, the monitor, Prometheus and Grafana on one host.
import { grafanaSettings, monitorSettings, nodeSettings, prometheusSettings, ptpemuSettings } from './services.ts';
import { IMAGES, indented, literal, type MountedFile, monitorFiles, pathIn, type Stack, setting } from './stack.ts';

const TOKEN_FILE = '/run/ptpemu/token';

/** A busy host shares its CPU equally among containers, which would starve those that serve all the nodes. */
const SHARES = 'cpu_shares: 32768';

const published = (name: string, port: number) => `ports: ["127.0.0.1:${setting(name, port)}:${port}"]`;

/** The text of a compose.yaml that docker-compose 1.29 and `docker compose` both accept. */
export function composeFile(stack: Stack): string {
  const bind = (path: string, target: string) =>
    `- { type: bind, source: ${pathIn(stack, path)}, target: ${target}, read_only: true }`;
  const binds = (files: readonly MountedFile[]) => files.map(({ path, target }) => bind(path, target));
  const monitorVolumes = ['- token:/run/ptpemu', '- runs:/data', ...binds(monitorFiles(stack))];
  const nodeVolumes = ['- token:/run/ptpemu:ro', ...binds(stack.plugins)];
  const monitorFlags = `--token-file ${TOKEN_FILE} --page-url http://localhost:${setting('PORT', 9319)}`;
  const grafanaVolumes = ['grafana.ini', 'provisioning/datasources', 'provisioning/dashboards', 'dashboards'].map(
    (path) => bind(`grafana/${path}`, `/etc/grafana/${path}`),
  );
  const nodes = stack.containers.map(({ service, ids }) => `${service}: { <<: *node, command: --id ${ids} }`);

  return `# Written by \`ptpemu compose\`. Start it with \`docker compose up\`, then open Grafana at http://localhost:3000.
# docs/reference/monitor.md explains the PTPEMU_ variables.

x-ptpemu: &ptpemu
${indented(2, ptpemuSettings(stack))}
  security_opt: ["no-new-privileges:true"]
  # The image is built only when it is missing, or with --build. Each build can give it a new ID, and Compose would
  # then recreate every container.
  pull_policy: never

x-node: &node
  <<: *ptpemu
  restart: on-failure
${indented(2, nodeSettings(stack, TOKEN_FILE))}
  volumes:
${indented(4, nodeVolumes)}

services:
  # Builds the image that the nodes use too, and makes their token at random.
  monitor:
    <<: *ptpemu
    build:
      context: ${literal(stack.root)}
      dockerfile: docker/Dockerfile
      args:
        NODE_IMAGE: ${setting('NODE_IMAGE', IMAGES.node)}
${indented(4, monitorSettings(stack, monitorFlags))}
    ${published('PORT', 9319)}
    ${SHARES}
    tmpfs: [/tmp]
    volumes:
${indented(6, monitorVolumes)}

  prometheus:
${indented(4, prometheusSettings)}
    ${published('PROMETHEUS_PORT', 9090)}
    ${SHARES}
    volumes:
      ${bind('docker/prometheus', '/etc/prometheus')}
      - prometheus:/prometheus

  grafana:
${indented(4, grafanaSettings)}
    ${published('GRAFANA_PORT', 3000)}
    ${SHARES}
    volumes:
${indented(6, grafanaVolumes)}

${indented(2, nodes)}

volumes:
  token:
  runs:
  prometheus:
`;
}
