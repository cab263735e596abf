apiVersion: v1
kind: Pod
metadata:
  {{- include "vitrine.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "vitrine.pod" (dict "root" . "user" 1000 "own" .Values.workloadDefaults) | nindent 2 }}
  restartPolicy: Never
  containers:
    {{- /* The front page needs nginx, a gateway, access, catalog and the database. */}}
    {{- $url := printf "http://%s:%v%s/" (include "vitrine.name" (list . "nginx")) .Values.service.port (include "vitrine.path" .) }}
    {{- include "vitrine.pageCheck" (dict "root" . "name" "test" "url" $url "text" "<main") | nindent 4 }}
