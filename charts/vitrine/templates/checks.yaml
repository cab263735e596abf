{{- /* Values that are each well-formed, and wrong together. */ -}}
{{- range $server := list "mongodb" "nats" }}
{{- with get $.Values $server }}
{{- if and .enabled .url }}
{{- fail (printf "`%s.url` names your own server, so also set `%s.enabled` to false." $server $server) }}
{{- else if not (or .enabled .url .existingSecret) }}
{{- fail (printf "Without the bundled server, set `%s.url` or `%s.existingSecret`." $server $server) }}
{{- end }}
{{- end }}
{{- end }}

{{- with .Values.s3 }}
{{- $photoKeys := or (include "vitrine.photoClaim" $) (and .photos.accessKey .photos.secretKey) }}
{{- if and .enabled (or .endpoint .roleArn .photos.accessKey .cache.accessKey) }}
{{- fail "`s3.endpoint`, `s3.roleArn` and the keys are for your own server, so also set `s3.enabled` to false." }}
{{- else if not (or .enabled .endpoint) }}
{{- fail "Without the bundled server, set `s3.endpoint`." }}
{{- else if not (or .enabled .existingSecret .roleArn (and $photoKeys .cache.accessKey .cache.secretKey)) }}
{{- fail "Without the bundled server, set the keys of `s3.photos` and `s3.cache`, or `s3.existingSecret`, or `s3.roleArn`." }}
{{- end }}
{{- $photos := printf "%s/" (clean (printf "%s/%s" .photos.bucket .photos.prefix)) }}
{{- $cache := printf "%s/" (clean (printf "%s/%s" .cache.bucket .cache.prefix)) }}
{{- if and (not (include "vitrine.photoClaim" $)) (or (hasPrefix $photos $cache) (hasPrefix $cache $photos)) }}
{{- fail "`s3.photos` and `s3.cache` overlap. Give each a bucket or a prefix of its own." }}
{{- end }}
{{- end }}

{{- with include "vitrine.backup" . | fromYaml }}
{{- if and .bundled .bucketTaken }}
{{- fail "`backup.bucket` must not be the bucket of the photos or the cache." }}
{{- else if and .enabled (not .bundled) (not (or .existingSecret (and (not $.Values.s3.enabled) (or $.Values.s3.existingSecret $.Values.s3.roleArn)))) }}
{{- fail "For backups on your own S3 server, set `backup.existingSecret`." }}
{{- end }}
{{- end }}
{{- with .Values.mail }}
{{- if ne (empty .from) (empty (or .smtpUrl .existingSecret)) }}
{{- fail "Set `mail.from` together with `mail.smtpUrl` or `mail.existingSecret`." }}
{{- end }}
{{- end }}

{{- if and .Values.photos.existingClaim .Values.photos.nfs.server }}
{{- fail "Set `photos.existingClaim` or `photos.nfs`, not both." }}
{{- end }}
{{- with .Values.appearance }}
{{- if ne (empty .existingConfigMap) (empty (or .logo .stylesheet)) }}
{{- fail "Set `appearance.existingConfigMap` together with `appearance.logo` or `appearance.stylesheet`." }}
{{- end }}
{{- end }}
{{- if ne (empty .Values.oidc.issuer) (empty .Values.oidc.clientId) }}
{{- fail "Set `oidc.issuer` and `oidc.clientId` together." }}
{{- end }}
{{- if and .Values.httpRoute.enabled (not .Values.httpRoute.parentRefs) }}
{{- fail "Set `httpRoute.parentRefs` to the Gateway that the route attaches to." }}
{{- end }}
