{{- $s3 := .Values.s3 }}
{{- /* A key whose value is `true` is generated once, and read back from the cluster on each upgrade. */}}
{{- $secrets := dict
  "tokens" (dict "internal-token" true "api-token" true)
  "oidc" (dict "client-secret" .Values.oidc.clientSecret)
  "mongodb" (dict "password" .Values.mongodb.enabled "root-password" .Values.mongodb.enabled "url" .Values.mongodb.url)
  "nats" (dict "password" .Values.nats.enabled "url" .Values.nats.url)
  "s3" (dict
    "photo-access-key" (or $s3.enabled $s3.photos.accessKey) "photo-secret-key" (or $s3.enabled $s3.photos.secretKey)
    "cache-access-key" (or $s3.enabled $s3.cache.accessKey) "cache-secret-key" (or $s3.enabled $s3.cache.secretKey)
    "upload-access-key" $s3.enabled "upload-secret-key" $s3.enabled)
}}
{{- range $name, $keys := $secrets }}
{{- if and (values $keys | compact) (not (get $.Values $name).existingSecret) }}
{{- $stored := (lookup "v1" "Secret" $.Release.Namespace (include "vitrine.name" (list $ $name))).data | default dict }}
{{- /* Stored keys stay, so that the data of a server that was switched off can still be opened. */}}
{{- $data := deepCopy $stored }}
{{- range $key, $value := $keys }}
{{- if and $value (kindIs "string" $value) }}
{{- $_ := set $data $key (b64enc $value) }}
{{- else if and $value (not (hasKey $stored $key)) }}
{{- $_ := set $data $key (randAlphaNum 40 | b64enc) }}
{{- end }}
{{- end }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "vitrine.metadata" (list $ $name) | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
type: Opaque
data:
  {{- toYaml $data | nindent 2 }}
{{- end }}
{{- end }}
