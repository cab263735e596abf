{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $calls := include "vitrine.calls" . | fromYaml }}
{{- $names := keys $calls | sortAlpha }}
{{- range $server := list "mongodb" "nats" "s3" }}
{{- if (get $.Values $server).enabled }}{{ $names = append $names $server }}{{ end }}
{{- end }}
{{- $prometheus := fromYamlArray "- { namespaceSelector: {}, podSelector: { matchLabels: { app.kubernetes.io/name: prometheus } } }" }}

{{- range $name := $names }}
{{- $self := list $ $name }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "vitrine.selector" $self | nindent 6 }}
  policyTypes: [Ingress, Egress]

  {{- if not (has $name (list "scan" "test")) }}
  ingress:
    {{- range $caller, $targets := $calls }}
    {{- with get $targets $name }}
    {{- include "vitrine.podRule" (list $ "from" $caller .) | nindent 4 }}
    {{- end }}
    {{- end }}
    {{- if eq $name "nginx" }}
    - ports: [{ port: 8080 }]
      from: {{ toJson $policy.visitorsFrom }}
    {{- else if and (eq $name "s3") $policy.uploadsFrom }}
    - ports: [{ port: 8333 }]
      from: {{ toJson $policy.uploadsFrom }}
    {{- else if and (hasKey $calls $name) (or $policy.metricsFrom $.Values.monitoring.serviceMonitor.enabled) }}
    - ports: [{ port: 9090 }]
      from: {{ $policy.metricsFrom | default $prometheus | toJson }}
    {{- end }}
  {{- end }}

  {{- if hasKey $calls $name }}
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    {{- if $.Values.openShift }}
    - ports: [{ port: 5353, protocol: UDP }, { port: 5353, protocol: TCP }]
    {{- end }}
    {{- range $target, $ports := get $calls $name }}
    {{- if has $target $names }}
    {{- include "vitrine.podRule" (list $ "to" $target $ports) | nindent 4 }}
    {{- end }}
    {{- end }}
    {{- with include "vitrine.outsidePorts" $self | splitList " " | compact | uniq }}
    - to: {{ toJson $policy.outsideTo }}
      ports:
        {{- range . }}
        - port: {{ . }}
        {{- end }}
    {{- end }}
    {{- with (include "vitrine.workload" $self | fromYaml).egress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  {{- end }}
{{- end }}
{{- end }}
