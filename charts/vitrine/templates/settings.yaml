apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "vitrine.metadata" (list . "settings") | nindent 2 }}
data:
  {{- include "vitrine.settings" . | trim | nindent 2 }}
