apiVersion: 1

providers:
  - name: ptpemu
    type: file
    options:
      path: /etc/grafana/dashboards
