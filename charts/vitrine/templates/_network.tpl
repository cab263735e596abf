{{/* One rule between this release's pods: (list $ "from" "gateway" PORTS). */}}
{{- define "vitrine.podRule" -}}
- {{ index . 1 }}:
    - podSelector:
        matchLabels:
          {{- include "vitrine.selector" (list (first .) (index . 2)) | nindent 10 }}
  ports:
    {{- range last . }}
    - port: {{ . }}
    {{- end }}
{{- end -}}

{{- define "vitrine.portOf" -}}
{{- $url := urlParse . -}}
{{- regexFind ":[0-9]+$" $url.host | trimPrefix ":" | default (eq $url.scheme "https" | ternary 443 80) -}}
{{- end -}}

{{/* The ports outside this release that a pod calls, with spaces between: (list $ "gateway"). */}}
{{- define "vitrine.outsidePorts" -}}
{{- $root := first . -}}
{{- $name := last . -}}
{{- $calls := get (include "vitrine.calls" $root | fromYaml) $name | default dict -}}
{{- $settings := include "vitrine.settings" $root | fromYaml -}}

{{- range $server := list "mongodb" "nats" -}}
{{- $own := get $root.Values $server -}}
{{- if and (hasKey $calls $server) (not $own.enabled) -}}
{{- $hosts := regexReplaceAll "[^/,]*@" $own.url "" -}}
{{- range concat $own.ports (regexFindAll ":[0-9]+" $hosts -1) }} {{ toString . | trimPrefix ":" }}{{ end -}}
{{- end -}}
{{- end -}}

{{- $names := list -}}
{{- if hasKey $calls "s3" -}}
{{- $names = list "GALLERY_PHOTO_S3_ENDPOINT" "GALLERY_CACHE_S3_ENDPOINT" "GALLERY_S3_STS_ENDPOINT" -}}
{{- if not $root.Values.s3.enabled }}{{ $names = append $names "GALLERY_S3_ENDPOINT" }}{{ end -}}
{{- if $root.Values.s3.roleArn }} 443{{ end -}}
{{- end -}}
{{- if eq $name "gateway" }}{{ $names = append $names "GALLERY_OIDC_ISSUER" }}{{ end -}}
{{- if eq $name "gateway" }}{{ $names = append $names "GALLERY_BACKUP_S3_ENDPOINT" }}{{ end -}}
{{- if eq $name "mail" -}}
{{- $mail := $root.Values.mail -}}
{{- range $mail.ports | default (list 465 587) }} {{ . }}{{ end }} {{ regexFind ":[0-9]+/?$" ($mail.smtpUrl | default "") | trimAll ":/" -}}
{{- end -}}
{{- if eq $name "resizer" }}{{ $names = append $names "GALLERY_THUMBOR_SERVER" }}{{ end -}}
{{- range $names }}{{ with get $settings . }} {{ include "vitrine.portOf" . }}{{ end }}{{ end -}}
{{- end -}}
