apiVersion: 1
providers:
  - name: dcrs-planner
    type: file
    options:
      path: /etc/grafana/dashboards
