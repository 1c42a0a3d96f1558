apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "dcrs.metadata" (dict "root" . "suffix" "-settings") | nindent 2 }}
data:
  dcrs.json: |
    {{- include "dcrs.settings" . | nindent 4 }}
{{- with include "dcrs.plantFiles" . | fromJson }}
{{- if gt (values . | join "" | len) 1000000 }}
{{- fail "plants: a ConfigMap holds 1 MiB at most. Send larger plants as plant.defined events." }}
{{- end }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "dcrs.metadata" (dict "root" $ "suffix" "-plants") | nindent 2 }}
data:
  {{- range $file, $text := . }}
  {{ quote $file }}: {{ toJson $text }}
  {{- end }}
{{- end }}
