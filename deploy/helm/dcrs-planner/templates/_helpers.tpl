{{- define "dcrs.name" -}}
{{- .Values.nameOverride | default .Chart.Name | trunc 63 | trimSuffix "-" -}}
{{- end -}}

{{- define "dcrs.fullname" -}}
{{- $name := include "dcrs.name" . -}}
{{- $derived := ternary .Release.Name (printf "%s-%s" .Release.Name $name) (contains $name .Release.Name) -}}
{{- .Values.fullnameOverride | default $derived | trunc 63 | trimSuffix "-" -}}
{{- end -}}

{{- define "dcrs.selectorLabels" -}}
app.kubernetes.io/name: {{ include "dcrs.name" . | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "dcrs.labels" -}}
{{ include "dcrs.selectorLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end -}}

{{/* Takes root, and optionally a suffix for the name and more labels. */}}
{{- define "dcrs.metadata" -}}
name: {{ print (include "dcrs.fullname" .root) (.suffix | default "") | quote }}
namespace: {{ .root.Release.Namespace | quote }}
labels:
  {{- merge (include "dcrs.labels" .root | fromYaml) (.labels | default dict) | toYaml | nindent 2 }}
{{- end -}}

{{- define "dcrs.serviceAccountName" -}}
{{- .Values.serviceAccount.name | default (ternary (include "dcrs.fullname" .) "default" .Values.serviceAccount.create) -}}
{{- end -}}

{{- define "dcrs.image" -}}
{{- with .Values.image -}}
{{- .repository }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end -}}
{{- end -}}
{{- end -}}

{{/* The label matchers that pick this release's series in PromQL. */}}
{{- define "dcrs.series" -}}
job="{{ include "dcrs.fullname" . }}", namespace="{{ .Release.Namespace }}"
{{- end -}}

{{/* No CPU limit: the threads are a fixed number, and throttling would also stall heartbeats and probes. */}}
{{- define "dcrs.resources" -}}
{{- $memory := printf "%dMi" (add 512 (mul 384 .Values.threads)) -}}
{{- $derived := dict "requests" (dict "cpu" (toString .Values.threads) "memory" $memory) "limits" (dict "memory" $memory) -}}
{{- .Values.resources | default $derived | toYaml -}}
{{- end -}}
