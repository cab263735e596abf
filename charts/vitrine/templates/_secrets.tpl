{{/* The Secrets that the chart makes. A key has the value that the operator gave, or `true` if it is generated. */}}
{{- define "vitrine.secrets" -}}
{{- $s3 := .Values.s3 -}}
{{- $backup := include "vitrine.backup" . | fromYaml -}}
{{- $backupKeys := and $backup.bundled (not $backup.existingSecret) -}}
{{- $all := dict
  "tokens" (dict "internal-token" true "api-token" true)
  "oidc" (dict "client-secret" .Values.oidc.clientSecret)
  "mail" (dict "smtp-url" (.Values.mail).smtpUrl)
  "mongodb" (dict "password" .Values.mongodb.enabled "root-password" .Values.mongodb.enabled "url" .Values.mongodb.url)
  "nats" (dict "password" .Values.nats.enabled "url" .Values.nats.url)
  "s3" (dict
    "photo-access-key" (or $s3.enabled $s3.photos.accessKey) "photo-secret-key" (or $s3.enabled $s3.photos.secretKey)
    "cache-access-key" (or $s3.enabled $s3.cache.accessKey) "cache-secret-key" (or $s3.enabled $s3.cache.secretKey)
    "backup-access-key" $backupKeys "backup-secret-key" $backupKeys
    "upload-access-key" $s3.enabled "upload-secret-key" $s3.enabled)
-}}
{{- range $name, $keys := $all -}}
{{- if or (not (values $keys | compact)) (get $.Values $name).existingSecret }}{{ $_ := unset $all $name }}{{ end -}}
{{- end -}}
{{- toJson $all -}}
{{- end -}}

{{/* The generated keys, by the name of their Secret. */}}
{{- define "vitrine.generatedKeys" -}}
{{- $generated := dict -}}
{{- range $name, $keys := include "vitrine.secrets" . | fromJson -}}
{{- $secret := include "vitrine.name" (list $ $name) -}}
{{- range $key, $value := $keys -}}
{{- if and $value (kindIs "bool" $value) -}}
{{- $_ := set $generated $secret (append (get $generated $secret | default list) $key) -}}
{{- end -}}
{{- end -}}
{{- end -}}
{{- toJson $generated -}}
{{- end -}}

{{/* Empty under `helm template` and Argo CD, where even a list comes back as nothing. It asks once a rendering. */}}
{{- define "vitrine.seesCluster" -}}
{{- if not (hasKey .Values "seesCluster") -}}
{{- $_ := set .Values "seesCluster" (not (empty (lookup "v1" "Secret" .Release.Namespace ""))) -}}
{{- end -}}
{{- if .Values.seesCluster }}true{{ end -}}
{{- end -}}

{{/* Not empty if a Job generates the keys. */}}
{{- define "vitrine.secretsInCluster" -}}
{{- $given := (.Values.secrets).inCluster -}}
{{- $underArgo := and (.Capabilities.APIVersions.Has "argoproj.io/v1alpha1") (not (include "vitrine.seesCluster" .)) -}}
{{- if kindIs "bool" $given | ternary $given $underArgo }}true{{ end -}}
{{- end -}}

{{/*
A pod's annotation that differs in each rendering whose generated keys do, so that servers and their clients all
restart with the new ones. Takes the root, and the name of the one Secret that the pod reads or "" for any.
*/}}
{{- define "vitrine.restartWithSecrets" -}}
{{- $root := first . -}}
{{- $generated := include "vitrine.generatedKeys" $root | fromJson -}}
{{- $concerned := empty (last .) | ternary (not (empty $generated)) (hasKey $generated (include "vitrine.name" .)) -}}
{{- if and $concerned (not (include "vitrine.seesCluster" $root)) (not (include "vitrine.secretsInCluster" $root)) -}}
checksum/secrets: {{ randAlphaNum 16 | quote }}
{{- end -}}
{{- end -}}
