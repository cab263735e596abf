{{/*
What each pod calls, and on which port. Addresses, secrets and network policies all follow from this table.
"mongodb", "nats" and "s3" may be the operator's own.
*/}}
{{- define "vitrine.calls" -}}
nginx: { gateway: [8080], export: [8081], s3: [8333] }
gateway: { catalog: [50051], access: [50051], scanner: [50051], resizer: [50051], export: [50051, 8081], nats: [4222], s3: [8333]{{ if (.Values.mail).from }}, mail: [50051]{{ end }} }
catalog: { mongodb: [27017], nats: [4222] }
access: { mongodb: [27017], nats: [4222] }
scanner: { catalog: [50051], access: [50051], nats: [4222]{{ if not (include "vitrine.photoClaim" .) }}, s3: [8333]{{ end }} }
resizer: { catalog: [50051], nats: [4222], s3: [8333] }
export: { catalog: [50051], s3: [8333] }
{{- if (.Values.mail).from }}
mail: { catalog: [50051], access: [50051], resizer: [50051], mongodb: [27017], s3: [8333] }
{{- end }}
scan: { gateway: [8080] }
test: { nginx: [8080] }
{{- end -}}

{{/* The services, with the storages that each uses. */}}
{{- define "vitrine.services" -}}
catalog: []
access: []
scanner: [photo]
resizer: [photo, cache]
export: [photo, cache]
gateway: [photo, cache]
{{- if (.Values.mail).from }}
mail: [cache]
{{- end }}
{{- end -}}

{{/*
`backup`, with `enabled` settled, and `bundled` if the bundled S3 server keeps them. Its defaults stand here too,
because `helm upgrade --reuse-values` knows only those of the release that is installed.
*/}}
{{- define "vitrine.backup" -}}
{{- $s3 := .Values.s3 -}}
{{- $backup := deepCopy (.Values.backup | default dict) -}}
{{- $_ := set $backup "bucket" ($backup.bucket | default "backups") -}}
{{- $_ := set $backup "bucketTaken" (has $backup.bucket (list $s3.photos.bucket $s3.cache.bucket)) -}}
{{- if not (kindIs "bool" $backup.enabled) -}}
{{- $needsNothing := and $s3.enabled (not $s3.existingSecret) (not $backup.bucketTaken) -}}
{{- $_ := set $backup "enabled" (not (empty (or $needsNothing $backup.existingSecret $backup.endpoint))) -}}
{{- end -}}
{{- $_ := set $backup "bundled" (and $backup.enabled $s3.enabled (not $backup.endpoint)) -}}
{{- toYaml $backup -}}
{{- end -}}

{{/* An entry of `workloads` over `workloadDefaults`. */}}
{{- define "vitrine.workload" -}}
{{- $workload := deepCopy (first .).Values.workloadDefaults -}}
{{- range $key, $value := get (first .).Values.workloads (last .) | default dict -}}
{{- $_ := set $workload $key $value -}}
{{- end -}}
{{- toYaml $workload -}}
{{- end -}}
