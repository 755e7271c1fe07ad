# Written by `ptpemu compose`. Start it with `docker compose up`, then open Grafana at http://localhost:3000.
# docs/reference/monitor.md explains the PTPEMU_ variables.

x-ptpemu: &ptpemu
  image: ${PTPEMU_IMAGE:-ptpemu:0.3.0}
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # The image is built only when it is missing, or with --build. Each build can give it a new ID, and Compose would
  # then recreate every container.
  pull_policy: never

x-node: &node
  <<: *ptpemu
  restart: on-failure
  entrypoint: ptpemu node --monitor monitor:9320 --host 0.0.0.0 --udp-port 319 --token-file /run/ptpemu/token
  environment:
    PTPEMU_V8_FLAGS: --max-semi-space-size=1 --v8-pool-size=1 --max-opt=2 --predictable --expose-gc
  sysctls: [net.ipv4.ip_unprivileged_port_start=319]
  healthcheck: { test: [CMD, ptpemu-health, node], interval: 120s, timeout: 20s, start_period: 120s }
  volumes:
    - token:/run/ptpemu:ro

services:
  # Builds the image that the nodes use too, and makes their token at random.
  monitor:
    <<: *ptpemu
    build:
      context: "."
      dockerfile: docker/Dockerfile
      args:
        NODE_IMAGE: ${PTPEMU_NODE_IMAGE:-node:26.8.2-bookworm-slim}
    entrypoint: ptpemu monitor --host 0.0.0.0 --speed ${PTPEMU_SPEED:-auto} --batch ${PTPEMU_BATCH:-auto} --token-file /run/ptpemu/token --page-url http://localhost:${PTPEMU_PORT:-9319}
    command: ["iec60802"]
    environment:
      PTPEMU_RECORD: ${PTPEMU_RECORD:-0}
      # A monitor that is killed starts again. One whose run has ended stays ended, also if it missed a limit.
      PTPEMU_RESTARTS: 10
    healthcheck: { test: [CMD, ptpemu-health, monitor], interval: 5s, timeout: 20s, start_period: 120s }
    ports: ["127.0.0.1:${PTPEMU_PORT:-9319}:9319"]
    cpu_shares: 32768
    tmpfs: [/tmp]
    volumes:
      - token:/run/ptpemu
      - runs:/data

  prometheus:
    image: ${PTPEMU_PROMETHEUS_IMAGE:-prom/prometheus:v3.5.5}
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.size=2GB
      - --query.lookback-delta=15s
    healthcheck: { test: [CMD, wget, -qO-, "http://127.0.0.1:9090/-/ready"], interval: 10s, timeout: 20s, start_period: 120s }
    ports: ["127.0.0.1:${PTPEMU_PROMETHEUS_PORT:-9090}:9090"]
    cpu_shares: 32768
    volumes:
      - { type: bind, source: "./docker/prometheus", target: /etc/prometheus, read_only: true }
      - prometheus:/prometheus

  grafana:
    image: ${PTPEMU_GRAFANA_IMAGE:-grafana/grafana:12.4.11}
    healthcheck: { test: [CMD, wget, -qO-, "http://127.0.0.1:3000/api/health"], interval: 10s, timeout: 20s, start_period: 120s }
    ports: ["127.0.0.1:${PTPEMU_GRAFANA_PORT:-3000}:3000"]
    cpu_shares: 32768
    volumes:
      - { type: bind, source: "./grafana/grafana.ini", target: /etc/grafana/grafana.ini, read_only: true }
      - { type: bind, source: "./grafana/provisioning/datasources", target: /etc/grafana/provisioning/datasources, read_only: true }
      - { type: bind, source: "./grafana/provisioning/dashboards", target: /etc/grafana/provisioning/dashboards, read_only: true }
      - { type: bind, source: "./grafana/dashboards", target: /etc/grafana/dashboards, read_only: true }

  node-0: { <<: *node, command: --id 0 }
  node-1: { <<: *node, command: --id 1 }
  node-2: { <<: *node, command: --id 2 }
  node-3: { <<: *node, command: --id 3 }
  node-4: { <<: *node, command: --id 4 }
  node-5: { <<: *node, command: --id 5 }
  node-6: { <<: *node, command: --id 6 }
  node-7: { <<: *node, command: --id 7 }
  node-8: { <<: *node, command: --id 8 }
  node-9: { <<: *node, command: --id 9 }
  node-10: { <<: *node, command: --id 10 }
  node-11: { <<: *node, command: --id 11 }
  node-12: { <<: *node, command: --id 12 }
  node-13: { <<: *node, command: --id 13 }
  node-14: { <<: *node, command: --id 14 }
  node-15: { <<: *node, command: --id 15 }
  node-16: { <<: *node, command: --id 16 }
  node-17: { <<: *node, command: --id 17 }
  node-18: { <<: *node, command: --id 18 }
  node-19: { <<: *node, command: --id 19 }
  node-20: { <<: *node, command: --id 20 }
  node-21: { <<: *node, command: --id 21 }
  node-22: { <<: *node, command: --id 22 }
  node-23: { <<: *node, command: --id 23 }
  node-24: { <<: *node, command: --id 24 }
  node-25: { <<: *node, command: --id 25 }
  node-26: { <<: *node, command: --id 26 }
  node-27: { <<: *node, command: --id 27 }
  node-28: { <<: *node, command: --id 28 }
  node-29: { <<: *node, command: --id 29 }
  node-30: { <<: *node, command: --id 30 }
  node-31: { <<: *node, command: --id 31 }
  node-32: { <<: *node, command: --id 32 }
  node-33: { <<: *node, command: --id 33 }
  node-34: { <<: *node, command: --id 34 }
  node-35: { <<: *node, command: --id 35 }
  node-36: { <<: *node, command: --id 36 }
  node-37: { <<: *node, command: --id 37 }
  node-38: { <<: *node, command: --id 38 }
  node-39: { <<: *node, command: --id 39 }
  node-40: { <<: *node, command: --id 40 }
  node-41: { <<: *node, command: --id 41 }
  node-42: { <<: *node, command: --id 42 }
  node-43: { <<: *node, command: --id 43 }
  node-44: { <<: *node, command: --id 44 }
  node-45: { <<: *node, command: --id 45 }
  node-46: { <<: *node, command: --id 46 }
  node-47: { <<: *node, command: --id 47 }
  node-48: { <<: *node, command: --id 48 }
  node-49: { <<: *node, command: --id 49 }
  node-50: { <<: *node, command: --id 50 }
  node-51: { <<: *node, command: --id 51 }
  node-52: { <<: *node, command: --id 52 }
  node-53: { <<: *node, command: --id 53 }
  node-54: { <<: *node, command: --id 54 }
  node-55: { <<: *node, command: --id 55 }
  node-56: { <<: *node, command: --id 56 }
  node-57: { <<: *node, command: --id 57 }
  node-58: { <<: *node, command: --id 58 }
  node-59: { <<: *node, command: --id 59 }
  node-60: { <<: *node, command: --id 60 }
  node-61: { <<: *node, command: --id 61 }
  node-62: { <<: *node, command: --id 62 }
  node-63: { <<: *node, command: --id 63 }
  node-64: { <<: *node, command: --id 64 }
  node-65: { <<: *node, command: --id 65 }
  node-66: { <<: *node, command: --id 66 }
  node-67: { <<: *node, command: --id 67 }
  node-68: { <<: *node, command: --id 68 }
  node-69: { <<: *node, command: --id 69 }
  node-70: { <<: *node, command: --id 70 }
  node-71: { <<: *node, command: --id 71 }
  node-72: { <<: *node, command: --id 72 }
  node-73: { <<: *node, command: --id 73 }
  node-74: { <<: *node, command: --id 74 }
  node-75: { <<: *node, command: --id 75 }
  node-76: { <<: *node, command: --id 76 }
  node-77: { <<: *node, command: --id 77 }
  node-78: { <<: *node, command: --id 78 }
  node-79: { <<: *node, command: --id 79 }
  node-80: { <<: *node, command: --id 80 }
  node-81: { <<: *node, command: --id 81 }
  node-82: { <<: *node, command: --id 82 }
  node-83: { <<: *node, command: --id 83 }
  node-84: { <<: *node, command: --id 84 }
  node-85: { <<: *node, command: --id 85 }
  node-86: { <<: *node, command: --id 86 }
  node-87: { <<: *node, command: --id 87 }
  node-88: { <<: *node, command: --id 88 }
  node-89: { <<: *node, command: --id 89 }
  node-90: { <<: *node, command: --id 90 }
  node-91: { <<: *node, command: --id 91 }
  node-92: { <<: *node, command: --id 92 }
  node-93: { <<: *node, command: --id 93 }
  node-94: { <<: *node, command: --id 94 }
  node-95: { <<: *node, command: --id 95 }
  node-96: { <<: *node, command: --id 96 }
  node-97: { <<: *node, command: --id 97 }
  node-98: { <<: *node, command: --id 98 }
  node-99: { <<: *node, command: --id 99 }
  node-100: { <<: *node, command: --id 100 }

volumes:
  token:
  runs:
  prometheus:
