{{- $job := include "vitrine.fullname" . }}
{{- if .Values.monitoring.serviceMonitor.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "vitrine.metadata" (list . "metrics") | nindent 2 }}
    {{- range $name, $value := .Values.monitoring.serviceMonitor.labels }}
    {{ $name }}: {{ quote $value }}
    {{- end }}
spec:
  selector:
    matchLabels:
      {{- omit (include "vitrine.selector" (list . "any") | fromYaml) "app.kubernetes.io/component" | toYaml | nindent 6 }}
  endpoints:
    - port: ops
      relabelings:
        - { targetLabel: job, replacement: {{ $job }} }
        - { targetLabel: component, sourceLabels: [__meta_kubernetes_service_label_app_kubernetes_io_component] }
{{- end }}

{{- if .Values.monitoring.rules.enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "vitrine.metadata" (list . "alerts") | nindent 2 }}
    {{- range $name, $value := .Values.monitoring.rules.labels }}
    {{ $name }}: {{ quote $value }}
    {{- end }}
spec:
  {{- $own := printf "{namespace=%q,job=%q" .Release.Namespace $job }}
  {{- .Files.Get "files/alerts.yaml" | replace "{job=\"vitrine\"" $own | fromYaml | toYaml | nindent 2 }}
{{- end }}

{{- if .Values.monitoring.dashboard.enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "vitrine.metadata" (list . "dashboard") | nindent 2 }}
    {{- range $name, $value := .Values.monitoring.dashboard.labels }}
    {{ $name }}: {{ quote $value }}
    {{- end }}
data:
  vitrine.json: {{ .Files.Get "files/dashboard.json" | toJson }}
{{- end }}
