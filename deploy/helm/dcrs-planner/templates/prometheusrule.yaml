{{- if .Values.prometheusRule.enabled -}}
{{- $values := .Values.prometheusRule -}}
{{- $source := .Files.Get "files/alerts.yaml"
  | replace `job="dcrs-planner"` (include "dcrs.series" .)
  | replace "docs/runbook.md" ($values.runbookUrl | default "docs/runbook.md")
  | fromYaml
-}}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "dcrs.metadata" (dict "root" . "labels" $values.labels) | nindent 2 }}
spec:
  groups:
    {{- range $source.groups }}
    - name: {{ .name }}
      rules:
        {{- range .rules }}
        {{- $override := get $values.overrides .alert | default dict }}
        {{- if dig "enabled" true $override }}
        {{- $release := dict "labels" (dict "namespace" $.Release.Namespace "job" (include "dcrs.fullname" $)) }}
        {{- list (mergeOverwrite . $release (omit $override "enabled")) | toYaml | nindent 8 }}
        {{- end }}
        {{- end }}
    {{- end }}
{{- end }}
