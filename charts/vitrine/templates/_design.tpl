{{/*
What each pod calls, and on which port. Addresses, secrets and network policies all follow from this table.
"mongodb", "nats" and "s3" may be the operator's own.
*/}}
{{- define "vitrine.calls" -}}
nginx: { gateway: [8080], export: [8081], s3: [8333] }
gateway: { catalog: [50051], access: [50051], scanner: [50051], resizer: [50051], export: [50051, 8081], nats: [4222], s3: [8333] }
catalog: { mongodb: [27017], nats: [4222] }
access: { mongodb: [27017], nats: [4222] }
scanner: { catalog: [50051], access: [50051], nats: [4222]{{ if not (include "vitrine.photoClaim" .) }}, s3: [8333]{{ end }} }
resizer: { catalog: [50051], nats: [4222], s3: [8333] }
export: { catalog: [50051], s3: [8333] }
scan: { gateway: [8080] }
test: { nginx: [8080] }
{{- end -}}

{{/* The six services, with the storages that each uses. */}}
{{- define "vitrine.services" -}}
catalog: []
access: []
scanner: [photo]
resizer: [photo, cache]
export: [photo, cache]
gateway: [photo, cache]
{{- end -}}

{{/* An entry of `workloads` over `workloadDefaults`. */}}
{{- define "vitrine.workload" -}}
{{- $workload := deepCopy (first .).Values.workloadDefaults -}}
{{- range $key, $value := get (first .).Values.workloads (last .) | default dict -}}
{{- $_ := set $workload $key $value -}}
{{- end -}}
{{- toYaml $workload -}}
{{- end -}}
