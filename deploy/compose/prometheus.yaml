global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: dcrs-planner
    static_configs:
      - targets: [planner:9464]
