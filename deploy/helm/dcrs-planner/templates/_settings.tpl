{{/* The plants of the values, as file name to text. */}}
{{- define "dcrs.plantFiles" -}}
{{- $files := dict -}}
{{- range $name, $plant := .Values.plants -}}
{{- if not (kindIs "invalid" $plant) -}}
{{- $text := ternary $plant (toJson $plant) (kindIs "string" $plant) -}}
{{- $format := ternary "json" "yaml" (hasPrefix "{" (trim $text)) -}}
{{- $_ := set $files (printf "%s.%s" $name $format) $text -}}
{{- end -}}
{{- end -}}
{{- toJson $files -}}
{{- end -}}

{{/* The daemon's settings file. Its paths are the mounts of deployment.yaml. */}}
{{- define "dcrs.settings" -}}
{{- $plants := list -}}
{{- range include "dcrs.plantFiles" . | fromJson | keys | sortAlpha -}}
{{- $plants = append $plants (print "/etc/dcrs/plants/" .) -}}
{{- end -}}
{{- range .Values.existingPlants.files -}}
{{- $plants = append $plants (print "/etc/dcrs/existing-plants/" .) -}}
{{- end -}}

{{- $kafka := dict -}}
{{- with .Values.kafka.tls -}}
{{- $tls := dict "enabled" true -}}
{{- if .ca.existingSecret -}}
{{- $_ := set $tls "caFile" "/etc/dcrs/secrets/kafka-ca.pem" -}}
{{- end -}}
{{- if .client.existingSecret -}}
{{- $_ := set $tls "certFile" "/etc/dcrs/secrets/kafka-cert.pem" -}}
{{- $_ := set $tls "keyFile" "/etc/dcrs/secrets/kafka-key.pem" -}}
{{- end -}}
{{- if or .enabled .ca.existingSecret .client.existingSecret -}}
{{- $_ := set $kafka "tls" $tls -}}
{{- end -}}
{{- end -}}
{{- with .Values.kafka.sasl.mechanism -}}
{{- $_ := set $kafka "sasl" (dict "mechanism" . "passwordFile" "/etc/dcrs/secrets/kafka-password") -}}
{{- end -}}

{{- $fromChart := dict
  "host" "0.0.0.0"
  "port" .Values.containerPort
  "tokenFile" "/etc/dcrs/secrets/token"
  "brokers" .Values.kafka.brokers
  "threads" .Values.threads
  "plants" $plants
  "kafka" $kafka
-}}
{{- mergeOverwrite (deepCopy .Values.settings) $fromChart | toPrettyJson -}}
{{- end -}}
