{{- if .Values.scan.schedule }}
{{- $self := list . "scan" }}
{{- $url := printf "http://%s:8080%s" (include "vitrine.name" (list . "gateway")) (include "vitrine.path" .) }}
apiVersion: batch/v1
kind: CronJob
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  schedule: {{ quote .Values.scan.schedule }}
  {{- with .Values.scan.timeZone }}
  timeZone: {{ quote . }}
  {{- end }}
  concurrencyPolicy: Forbid
  successfulJobsHistoryLimit: 1
  jobTemplate:
    spec:
      {{- /* A scan that is held waits for an admin, so trying again is no use. */}}
      backoffLimit: 0
      activeDeadlineSeconds: 86400
      template:
        metadata:
          labels:
            {{- include "vitrine.selector" $self | nindent 12 }}
        spec:
          {{- include "vitrine.pod" (dict "root" . "user" 1000 "own" .Values.workloadDefaults) | nindent 10 }}
          restartPolicy: Never
          initContainers:
            {{- include "vitrine.pageCheck" (dict "root" . "name" "wait" "url" (print $url "/readyz") "text" "ok") | nindent 12 }}
          containers:
            - name: scan
              {{- include "vitrine.image" . | nindent 14 }}
              args: [scan]
              env:
                - name: GALLERY_API_URL
                  value: {{ $url }}
                {{- include "vitrine.secretEnv" (list . "GALLERY_API_TOKEN" "tokens" "api-token") | nindent 16 }}
              {{- include "vitrine.commandResources" . | nindent 14 }}
              {{- include "vitrine.hardened" . | nindent 14 }}
{{- end }}
