global:
  # grafana/provisioning/datasources/datasource.yaml names this interval too.
  scrape_interval: 1s
  evaluation_interval: 2s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: ptpemu
    static_configs:
      - targets: ["monitor:9319"]
