{{- if .Values.networkPolicy.enabled -}}
{{- $brokerPorts := list -}}
{{- range .Values.kafka.brokers -}}
{{- $brokerPorts = append $brokerPorts (splitList ":" . | last) -}}
{{- end -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "dcrs.metadata" (dict "root" .) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "dcrs.selectorLabels" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- /* An empty `from` would admit everyone, so no peers means no rule. */}}
  {{- with .Values.networkPolicy.httpFrom }}
  ingress:
    - from:
        {{- toYaml . | nindent 8 }}
      ports:
        - { port: http, protocol: TCP }
  {{- end }}
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
    - ports:
        {{- range .Values.networkPolicy.kafkaPorts | default $brokerPorts | uniq }}
        - { port: {{ . }}, protocol: TCP }
        {{- end }}
      {{- with .Values.networkPolicy.kafkaTo }}
      to:
        {{- toYaml . | nindent 8 }}
      {{- end }}
{{- end }}
