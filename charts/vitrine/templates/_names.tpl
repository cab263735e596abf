{{/* Helpers that take more than the root take a list: (list $ "gateway"). */}}

{{- define "vitrine.fullname" -}}
{{- $name := ternary .Release.Name (printf "%s-vitrine" .Release.Name) (contains "vitrine" .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 40 | trimSuffix "-" -}}
{{- end -}}

{{- define "vitrine.name" -}}
{{ include "vitrine.fullname" (first .) }}-{{ last . }}
{{- end -}}

{{- define "vitrine.selector" -}}
app.kubernetes.io/name: vitrine
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end -}}

{{/* An object's name, namespace and labels. The labels come last, so that more can follow. */}}
{{- define "vitrine.metadata" -}}
{{- $root := first . -}}
name: {{ include "vitrine.name" . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "vitrine.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
{{- end -}}

{{- define "vitrine.url" -}}
{{- if not (or .Values.url .Values.host) -}}
{{- fail "Set `host` to the gallery's host name, such as photos.example.org." -}}
{{- end -}}
{{- .Values.url | default (printf "https://%s" .Values.host) | trimSuffix "/" -}}
{{- end -}}

{{- define "vitrine.host" -}}
{{- .Values.host | default (urlParse (include "vitrine.url" .)).hostname -}}
{{- end -}}

{{/* Empty, or the path that the gallery lives under. */}}
{{- define "vitrine.path" -}}
{{- (urlParse (include "vitrine.url" .)).path -}}
{{- end -}}

{{/* The Secret of "tokens", "oidc", "mongodb", "nats", "s3" or "mail". */}}
{{- define "vitrine.secretName" -}}
{{- (get (first .).Values (last .)).existingSecret | default (include "vitrine.name" .) -}}
{{- end -}}

{{/* The claim that holds the photos, or nothing when they are in a bucket. */}}
{{- define "vitrine.photoClaim" -}}
{{- if .Values.photos.nfs.server -}}
{{- /* A volume's source cannot be changed, so another export gets another name. */ -}}
{{- include "vitrine.name" (list . "photos") }}-{{ printf "%s:%s" .Values.photos.nfs.server .Values.photos.nfs.path | sha256sum | trunc 8 -}}
{{- else -}}
{{- .Values.photos.existingClaim -}}
{{- end -}}
{{- end -}}
