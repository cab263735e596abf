# templates/monitoring.yaml replaces job="vitrine" with the labels of one release.
groups:
  - name: vitrine
    rules:
      - alert: VitrineServiceDown
        expr: max by (component) (vitrine_ready{job="vitrine"} or up{job="vitrine"} * 0) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No replica of {{ $labels.component }} is ready. Its log says what it waits for.
      - alert: VitrineRequestsFailing
        expr: >-
          sum(rate(vitrine_http_request_seconds_count{job="vitrine",status=~"5.."}[10m]))
          / sum(rate(vitrine_http_request_seconds_count{job="vitrine"}[10m])) > 0.05
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of requests end in a server error.
      - alert: VitrineScansNotFinishing
        expr: >-
          sum by (state) (increase(vitrine_scans_total{job="vitrine",state=~"failed|held"}[1h])) > 0
          unless on () sum(increase(vitrine_scans_total{job="vitrine",state="done"}[1h])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Scans end as {{ $labels.state }}. The report in the admin UI says why.
      - alert: VitrineQueueUnreachable
        expr: >-
          max(up{job="vitrine",component="scanner"}) == 1
          unless on () vitrine_queue_depth{job="vitrine",component="scanner"}
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: NATS cannot be reached. Browsing goes on, and scans wait.
      - alert: VitrineRendersRefused
        expr: sum(rate(vitrine_renders_refused_total{job="vitrine"}[10m])) > 0
        for: 20m
        labels: { severity: warning }
        annotations:
          summary: Visitors ask for more renditions than the resizers can make. Give them more cores or replicas.
      - alert: VitrineBackupsFailing
        expr: max(vitrine_backup_failing{job="vitrine"}) == 1
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: Automatic backups fail. The overview in the admin UI says why.
