apiVersion: 1

datasources:
  - name: Prometheus
    uid: ptpemu-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    jsonData:
      # The scrape interval. Without it Grafana assumes 15 s, and asks for nothing finer.
      timeInterval: 1s
      httpMethod: POST
