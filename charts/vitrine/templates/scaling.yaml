{{- range $name := include "vitrine.services" . | fromYaml | keys | sortAlpha | concat (list "nginx") }}
{{- $self := list $ $name }}
{{- $own := include "vitrine.workload" $self | fromYaml }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  maxUnavailable: 1
  {{- /* Pods that wait for a database must not hold up the drain of a node. */}}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "vitrine.selector" $self | nindent 6 }}
{{- with $own.autoscaling }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ include "vitrine.name" $self }} }
  minReplicas: {{ max 1 $own.replicas }}
  maxReplicas: {{ max $own.replicas .maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ .cpuPercent | default 70 }} }
{{- end }}
{{- end }}
