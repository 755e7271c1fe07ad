groups:
  - name: ptpemu
    rules:
      - alert: NodeDown
        expr: ptpemu_node_up == 0
        for: 5s
        labels: { severity: critical }
        annotations:
          summary: Node {{ $labels.node }} is not connected to the monitor.

      - alert: NodeOutOfSync
        expr: ptp_in_sync == 0
        for: 5s
        labels: { severity: warning }
        annotations:
          summary: Node {{ $labels.node }} is out of sync.

      # No `for`: one Sync past the limit is a miss.
      - alert: TimeErrorOverBudget
        expr: ptp_time_error_max_abs_seconds > on (instance) group_left ptpemu_time_error_limit_seconds
        labels: { severity: critical }
        annotations:
          summary: TE at node {{ $labels.node }} reached {{ $value | humanize }}s, which is past the limit.

      - alert: HostLagging
        expr: max by (instance) (ptpemu_lag_seconds) > 1
        for: 5s
        labels: { severity: warning }
        annotations:
          summary: The emulation runs {{ $value | humanize }}s behind. Give Docker more CPU, or lower PTPEMU_SPEED.

      # The other rules see nothing while the monitor is away.
      - alert: MonitorDown
        expr: up{job="ptpemu"} == 0
        for: 5s
        labels: { severity: critical }
        annotations:
          summary: Prometheus cannot scrape the monitor.
