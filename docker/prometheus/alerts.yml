groups:
  - name: ptpemu
    rules:
      # Model time begins once every node is there. Until then, a missing node is only late.
      - alert: NodeDown
        expr: ptpemu_node_up == 0 and on (instance) ptpemu_model_time_seconds
        for: 5s
        labels: { severity: critical }
        annotations:
          summary: Node {{ $labels.node }} is not connected to the monitor.

      - alert: RunNotStarted
        expr: ptpemu_nodes unless on (instance) ptpemu_model_time_seconds
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The run is still waiting for nodes. The monitor's log names them.

      # A domain that hot standby has replaced is left to RedundancyLost.
      - alert: NodeOutOfSync
        expr: ptp_in_sync == 0 unless on (instance) ptp_only_redundancy_lost == 1
        for: 5s
        labels: { severity: warning }
        annotations:
          summary: Node {{ $labels.node }} is out of sync{{ with $labels.domain }} in domain {{ . }}{{ end }}.

      # While the BMCA first elects a grandmaster there are several, and the health is 0, for starting.
      - alert: NetworkSplit
        expr: ptp_grandmasters > 1 and on (instance) ptpemu_health > 0
        for: 5s
        labels: { severity: critical }
        annotations:
          summary: The network is split between {{ $value }} grandmasters.

      # The count leaves start-up out.
      - alert: RedundancyLost
        expr: ptp_nodes_not_redundant > 0
        for: 5s
        labels: { severity: warning }
        annotations:
          summary: Hot standby is not redundant at {{ $value }} of the nodes. A domain is out of sync, or the two disagree.

      # These six have no `for`, as one Sync past a limit is a miss.
      - alert: TimeErrorOverBudget
        expr: ptp_error_over_limit_seconds{measure="te"}
        labels: { severity: critical }
        annotations:
          summary: TE at node {{ $labels.node }} reached {{ $value | humanize }}s, which is past the limit.

      - alert: FilteredTimeErrorOverBudget
        expr: ptp_error_over_limit_seconds{measure="filtered"}
        labels: { severity: critical }
        annotations:
          summary: Filtered TE at node {{ $labels.node }} reached {{ $value | humanize }}s, which is past the limit.

      - alert: ClockErrorOverBudget
        expr: ptp_error_over_limit_seconds{measure="clock"}
        labels: { severity: critical }
        annotations:
          summary: The clock of node {{ $labels.node }} was {{ $value | humanize }}s off, which is past the limit.

      - alert: ClockStepOverBudget
        expr: ptp_error_over_limit_seconds{measure="jump"}
        labels: { severity: critical }
        annotations:
          summary: The clock of node {{ $labels.node }} stepped by {{ $value | humanize }}s, which is past the limit.

      - alert: ClocksApartOverBudget
        expr: ptp_error_over_limit_seconds{measure="apart"}
        labels: { severity: critical }
        annotations:
          summary: The clock of node {{ $labels.node }} was {{ $value | humanize }}s from another, which is past the limit.

      # The series is of the worst node alone, which changes from scrape to scrape when all drift together.
      - alert: AbsoluteErrorOverBudget
        expr: max without (node) (ptp_error_over_limit_seconds{measure="absolute"})
        labels: { severity: critical }
        annotations:
          summary: A clock was {{ $value | humanize }}s from true time, which is past the limit.

      - alert: LimitCannotBeJudged
        expr: ptpemu_health == 3
        for: 5s
        labels: { severity: warning }
        annotations:
          summary: Every node is in sync, but a measure that has a limit is not known, as behind an outside grandmaster.

      - alert: HostLagging
        expr: max by (instance) (ptpemu_lag_seconds) > 1
        for: 5s
        labels: { severity: warning }
        annotations:
          summary: The emulation runs {{ $value | humanize }}s behind. Look for a frozen container, or give Docker more CPU.

      # The other rules see nothing while the monitor is away.
      - alert: MonitorDown
        expr: up{job="ptpemu"} == 0
        for: 5s
        labels: { severity: critical }
        annotations:
          summary: Prometheus cannot scrape the monitor. It has not started, or its run has ended.
