{{/*
A bundled server's files, Service and StatefulSet, down to the middle of its container. Takes root, name, user, port,
probe and files. The pod has the volumes `data`, `files` and `tmp`. Its claim outlives the release.
*/}}
{{- define "vitrine.server" -}}
{{- $self := list .root .name -}}
{{- $own := get .root.Values .name -}}
{{- $files := (.root.Files.Glob .files).AsConfig -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
data:
  {{- $files | nindent 2 }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  selector:
    {{- include "vitrine.selector" $self | nindent 4 }}
  ports:
    - { name: tcp, port: {{ .port }}, targetPort: {{ .port }} }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  replicas: 1
  {{- /* Under the default policy, an upgrade never replaces a pod that is not ready. The policy cannot be changed later. */}}
  {{- $installed := lookup "apps/v1" "StatefulSet" .root.Release.Namespace (include "vitrine.name" $self) }}
  {{- $forNew := .root.Values.podManagementPolicy | default (and (include "vitrine.seesCluster" .root) "Parallel") }}
  {{- if eq (($installed.spec).podManagementPolicy | default $forNew) "Parallel" }}
  podManagementPolicy: Parallel
  {{- end }}
  serviceName: {{ include "vitrine.name" $self }}
  selector:
    matchLabels:
      {{- include "vitrine.selector" $self | nindent 6 }}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $own.storage.className }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ quote $own.storage.size }}
  template:
    metadata:
      labels:
        {{- include "vitrine.selector" $self | nindent 8 }}
      annotations:
        checksum/files: {{ sha256sum $files | quote }}
        {{- include "vitrine.restartWithSecrets" $self | nindent 8 }}
    spec:
      {{- include "vitrine.pod" (dict "root" .root "user" .user "own" $own "ownsVolume" true) | nindent 6 }}
      terminationGracePeriodSeconds: 60
      volumes:
        - { name: tmp, emptyDir: {} }
        {{- if eq .name "s3" }}
        - { name: sockets, emptyDir: {} }
        {{- end }}
        - { name: files, configMap: { name: {{ include "vitrine.name" $self }} } }
      containers:
        - name: {{ .name }}
          image: {{ quote $own.image }}
          resources: {{ toJson $own.resources }}
          {{- include "vitrine.hardened" . | nindent 10 }}
          startupProbe:
            {{ .probe }}
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            {{ .probe }}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            {{ .probe }}
            timeoutSeconds: 5
{{- end -}}
