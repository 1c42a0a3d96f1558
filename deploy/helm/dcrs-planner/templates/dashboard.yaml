{{- if .Values.grafanaDashboard.enabled -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "dcrs.metadata" (dict "root" . "suffix" "-dashboard" "labels" .Values.grafanaDashboard.labels) | nindent 2 }}
data:
  dcrs-planner.json: |
    {{- .Files.Get "files/dashboard.json" | trim | nindent 4 }}
{{- end }}
