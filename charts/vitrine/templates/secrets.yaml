{{- $inCluster := include "vitrine.secretsInCluster" . }}
{{- range $name, $keys := include "vitrine.secrets" . | fromJson }}
{{- $stored := (lookup "v1" "Secret" $.Release.Namespace (include "vitrine.name" (list $ $name))).data | default dict }}
{{- /* Stored keys stay, so that the data of a server that was switched off can still be opened. */}}
{{- $data := deepCopy $stored }}
{{- range $key, $value := $keys }}
{{- if and $value (kindIs "string" $value) }}
{{- $_ := set $data $key (b64enc $value) }}
{{- else if and $value (not $inCluster) (not (hasKey $stored $key)) }}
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
{{- with $data }}
data:
  {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
