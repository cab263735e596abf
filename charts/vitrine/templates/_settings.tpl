{{/* The settings that are no secret, which every service and nginx share. */}}
{{- define "vitrine.settings" -}}
{{- $s3 := .Values.s3 -}}
{{- $bucket := printf "s3://%s/%s" $s3.photos.bucket $s3.photos.prefix -}}
{{- $all := dict
  "GALLERY_URL" (include "vitrine.url" .)
  "GALLERY_DELIVERY" "x-accel"
  "GALLERY_TRUSTED_PROXIES" (prepend .Values.podNetworks "loopback")
  "GALLERY_PHOTO_STORAGE" (include "vitrine.photoClaim" . | empty | ternary $bucket "/photos")
  "GALLERY_CACHE_STORAGE" (printf "s3://%s/%s" $s3.cache.bucket $s3.cache.prefix)
  "GALLERY_S3_ENDPOINT" ($s3.enabled | ternary (printf "http://%s:8333" (include "vitrine.name" (list . "s3"))) $s3.endpoint)
  "GALLERY_S3_REGION" $s3.region
  "GALLERY_S3_WEB_IDENTITY" (not (empty $s3.roleArn))
  "GALLERY_OIDC_ISSUER" .Values.oidc.issuer
  "GALLERY_OIDC_CLIENT_ID" .Values.oidc.clientId
  "GALLERY_OIDC_ADMIN_GROUPS" .Values.oidc.adminGroups
  "GALLERY_OIDC_ADMIN_USERS" .Values.oidc.adminUsers
  "GALLERY_MAP_TILES" (.Values.map).tiles
  "GALLERY_MAP_ATTRIBUTION" (.Values.map).attribution
  "GALLERY_WATCH" (empty .Values.scan.schedule | ternary "false" "")
  "GALLERY_MAIL_FROM" (.Values.mail).from
  "NODE_EXTRA_CA_CERTS" (and .Values.authorities.existingConfigMap "/authorities/ca.crt")
-}}
{{- $backup := include "vitrine.backup" . | fromYaml -}}
{{- if $backup.enabled -}}
{{- $all = merge $all (dict
  "GALLERY_BACKUP_STORAGE" (printf "s3://%s/%s" $backup.bucket ($backup.prefix | default ""))
  "GALLERY_BACKUP_S3_ENDPOINT" $backup.endpoint
  "GALLERY_BACKUP_S3_REGION" $backup.region
  "GALLERY_BACKUP_INTERVAL" (mul ($backup.intervalHours | default 0) 3600)
  "GALLERY_BACKUP_KEEP" $backup.keep
) -}}
{{- end -}}
{{- range $name, $value := $all -}}
{{- if not $value }}{{ $_ := unset $all $name }}{{ end -}}
{{- end -}}
{{- range $name, $value := .Values.settings -}}
{{- $_ := set $all $name $value -}}
{{- end -}}
{{- range $name, $value := $all }}
{{ $name }}: {{ kindIs "string" $value | ternary $value (toRawJson $value) | toRawJson }}
{{- end }}
{{- end -}}

{{/* One service's own variables: its ports, its peers, and only the secrets that it needs. Takes root, name and own. */}}
{{- define "vitrine.serviceEnv" -}}
{{- $root := .root -}}
{{- $values := $root.Values -}}
{{- $services := include "vitrine.services" $root | fromYaml -}}
{{- $calls := get (include "vitrine.calls" $root | fromYaml) .name -}}
- name: POD_IP
  valueFrom:
    fieldRef:
      fieldPath: status.podIP
- { name: GALLERY_SERVICE, value: {{ .name }} }
- { name: GALLERY_HOST, value: 0.0.0.0 }
- { name: GALLERY_GRPC_PORT, value: "50051" }
- { name: GALLERY_OPS_PORT, value: "9090" }
- { name: GALLERY_SHUTDOWN_DELAY, value: {{ quote .own.shutdownDelaySeconds }} }
- { name: GALLERY_SHUTDOWN_GRACE, value: {{ quote .own.shutdownGraceSeconds }} }
{{ include "vitrine.secretEnv" (list $root "GALLERY_INTERNAL_TOKEN" "tokens" "internal-token") }}

{{- range $peer, $ports := $calls }}
{{- if hasKey $services $peer }}
- { name: GALLERY_{{ upper $peer }}_ADDRESS, value: "{{ include "vitrine.name" (list $root $peer) }}:50051" }
{{- else if eq $peer "s3" }}
{{- else if (get $values $peer).enabled }}
{{ include "vitrine.secretEnv" (list $root (printf "%s_PASSWORD" (upper $peer)) $peer "password") }}
- name: GALLERY_{{ upper $peer }}_URL
  value: {{ $peer }}://vitrine:$({{ upper $peer }}_PASSWORD)@{{ include "vitrine.name" (list $root $peer) }}:{{ first $ports }}{{ if eq $peer "mongodb" }}/vitrine{{ end }}
{{- else }}
{{ include "vitrine.secretEnv" (list $root (printf "GALLERY_%s_URL" (upper $peer)) $peer "url") }}
{{- end }}
{{- end }}

{{- range $storage := get $services .name }}
{{- if not (or $values.s3.roleArn (and (eq $storage "photo") (include "vitrine.photoClaim" $root))) }}
{{- range $part := list "access" "secret" }}
{{ include "vitrine.secretEnv" (list $root (printf "GALLERY_%s_S3_%s_KEY" $storage $part | upper) "s3" (printf "%s-%s-key" $storage $part)) }}
{{- end }}
{{- end }}
{{- end }}

{{- if eq .name "gateway" }}
- { name: GALLERY_PORT, value: "8080" }
{{- /* For commands that are run in this pod. */}}
- { name: GALLERY_API_URL, value: "http://$(POD_IP):8080{{ include "vitrine.path" $root }}" }
{{ include "vitrine.secretEnv" (list $root "GALLERY_API_TOKEN" "tokens" "api-token") }}
{{- if or $values.oidc.clientSecret $values.oidc.existingSecret }}
{{ include "vitrine.secretEnv" (list $root "GALLERY_OIDC_CLIENT_SECRET" "oidc" "client-secret") }}
{{- end }}
{{- $backup := include "vitrine.backup" $root | fromYaml }}
{{- if and $backup.enabled (or $backup.existingSecret (not $values.s3.roleArn)) }}
{{- include "vitrine.backupKeys" (list $root "GALLERY_BACKUP_S3") }}
{{- end }}
{{- range $file := list "logo" "stylesheet" }}
{{- with get $values.appearance $file }}
- { name: GALLERY_{{ upper $file }}, value: "/appearance/{{ . }}" }
{{- end }}
{{- end }}
{{- end }}

{{- if eq .name "mail" }}
{{ include "vitrine.secretEnv" (list $root "GALLERY_SMTP_URL" "mail" "smtp-url") }}
{{- end }}

{{- if eq .name "export" }}
- { name: GALLERY_EXPORT_PORT, value: "8081" }
- { name: GALLERY_EXPORT_ADVERTISE, value: $(POD_IP) }
{{- end }}

{{- if $values.grpcTls.existingSecret }}
- { name: GALLERY_GRPC_TLS_CA, value: /grpc-tls/ca.crt }
- { name: GALLERY_GRPC_TLS_CERT, value: /grpc-tls/tls.crt }
- { name: GALLERY_GRPC_TLS_KEY, value: /grpc-tls/tls.key }
- { name: GALLERY_GRPC_TLS_SERVER_NAME, value: {{ quote $values.grpcTls.serverName }} }
{{- end }}
{{- with .own.env }}
{{ toYaml . }}
{{- end }}
{{- end -}}
