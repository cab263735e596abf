{{- /* The "restricted" standard allows a pod no NFS volume of its own, so the export becomes a claim. */}}
{{- with .Values.photos.nfs }}
{{- if .server }}
{{- $claim := include "vitrine.photoClaim" $ }}
{{- $volume := printf "%s-%s" $.Release.Namespace $claim }}
apiVersion: v1
kind: PersistentVolume
metadata:
  name: {{ $volume }}
spec:
  capacity: { storage: 1Gi }
  accessModes: [ReadOnlyMany]
  persistentVolumeReclaimPolicy: Retain
  storageClassName: ""
  claimRef: { namespace: {{ quote $.Release.Namespace }}, name: {{ $claim }} }
  mountOptions: {{ toJson .mountOptions }}
  nfs:
    server: {{ quote .server }}
    path: {{ required "Set `photos.nfs.path` to the path of the export." .path | quote }}
    readOnly: true
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ $claim }}
  namespace: {{ quote $.Release.Namespace }}
spec:
  accessModes: [ReadOnlyMany]
  storageClassName: ""
  volumeName: {{ $volume }}
  resources:
    requests: { storage: 1Gi }
{{- end }}
{{- end }}
