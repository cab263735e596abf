{{- $self := list . "nginx" }}
{{- $host := include "vitrine.host" . }}
{{- $path := include "vitrine.path" . | default "/" }}
{{- $onlyWayIn := and (not .Values.httpRoute.enabled) (eq .Values.service.type "ClusterIP") }}
{{- if kindIs "bool" .Values.ingress.enabled | ternary .Values.ingress.enabled $onlyWayIn }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
  {{- with .Values.ingress.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if and .Values.ingress.tls.enabled (hasPrefix "https:" (include "vitrine.url" .)) }}
  tls:
    - hosts: [{{ quote $host }}]
      secretName: {{ .Values.ingress.tls.secretName | default (include "vitrine.name" (list . "tls")) | quote }}
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: {{ quote $path }}
            pathType: Prefix
            backend:
              service:
                name: {{ include "vitrine.name" $self }}
                port: { name: http }
{{- end }}

{{- if .Values.httpRoute.enabled }}
---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
  {{- with .Values.httpRoute.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  parentRefs: {{ toJson .Values.httpRoute.parentRefs }}
  hostnames: [{{ quote $host }}]
  rules:
    - matches:
        - path: { type: PathPrefix, value: {{ quote $path }} }
      {{- /* Some Gateways would cut an archive or a video after 15 s. */}}
      {{- if ne (toString .Values.httpRoute.timeouts) "false" }}
      timeouts:
        request: 0s
      {{- end }}
      backendRefs:
        - { name: {{ include "vitrine.name" $self }}, port: {{ .Values.service.port }} }
{{- end }}
