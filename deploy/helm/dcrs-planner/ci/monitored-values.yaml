# The Prometheus Operator, Grafana's sidecar and KEDA.
serviceMonitor:
  enabled: true
  labels: { release: monitoring }
prometheusRule:
  enabled: true
  labels: { release: monitoring }
  runbookUrl: https://wiki.example.com/dcrs/runbook
  overrides:
    DcrsGapWide: { enabled: false }
    DcrsDemandUnmet: { for: 1h, labels: { team: planning } }
grafanaDashboard:
  enabled: true
autoscaling:
  enabled: true
  prometheusUrl: http://prometheus.monitoring:9090
  targetLag: 2000000
  authenticationRef: prometheus-reader
