{{/* The "restricted" Pod Security Standard, for a container. */}}
{{- define "vitrine.hardened" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
{{- end -}}

{{/* What every pod's spec starts with. Takes root, user, own (its values), and optionally ownsVolume and groups. */}}
{{- define "vitrine.pod" -}}
automountServiceAccountToken: {{ .own.automountServiceAccountToken | default false }}
{{- /* A Service named gallery-something would otherwise add GALLERY_ variables. */}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  seccompProfile:
    type: RuntimeDefault
  {{- /* OpenShift assigns the ids itself, and refuses a pod that names others. */}}
  {{- if not .root.Values.openShift }}
  runAsUser: {{ .user }}
  runAsGroup: {{ .user }}
  {{- if .ownsVolume }}
  fsGroup: {{ .user }}
  {{- end }}
  {{- end }}
  {{- if .ownsVolume }}
  fsGroupChangePolicy: OnRootMismatch
  {{- end }}
  {{- with .groups }}
  supplementalGroups: {{ toJson . }}
  {{- end }}
{{- with .root.Values.imagePullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- range $key := list "nodeSelector" "tolerations" "affinity" "priorityClassName" "serviceAccountName" }}
{{- with get $.own $key }}
{{ $key }}: {{ toJson . }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "vitrine.image" -}}
{{- $repository := required "Set `image.repository` to an image built from deploy/Dockerfile." .Values.image.repository -}}
image: {{ printf "%s:%s" $repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
{{- end -}}

{{/* For a container that runs one short command. */}}
{{- define "vitrine.commandResources" -}}
resources:
  requests: { cpu: 20m, memory: 64Mi }
  limits: { memory: 256Mi }
{{- end -}}

{{/* A workload's `resources`, with its `scratch` unless they name ephemeral storage themselves. */}}
{{- define "vitrine.resources" -}}
{{- $resources := deepCopy (.resources | default dict) -}}
{{- $requests := $resources.requests | default dict -}}
{{- if and .scratch (not (hasKey $requests "ephemeral-storage")) (not (hasKey ($resources.limits | default dict) "ephemeral-storage")) -}}
{{- $_ := set $resources "requests" (set $requests "ephemeral-storage" .scratch) -}}
{{- end -}}
resources: {{ toJson $resources }}
{{- end -}}

{{/* A variable from a Secret: (list $ "VARIABLE" "tokens" "key"). */}}
{{- define "vitrine.secretEnv" -}}
- name: {{ index . 1 }}
  valueFrom:
    secretKeyRef:
      name: {{ include "vitrine.secretName" (list (first .) (index . 2)) }}
      key: {{ last . }}
{{- end -}}

{{/*
The keys of the backups, in variables whose names start so: (list $ "BACKUP"). They are optional, because a Secret
that is kept from an earlier release lacks them. The gallery then runs, and says why it makes no backup.
*/}}
{{- define "vitrine.backupKeys" -}}
{{- $root := first . -}}
{{- range $part := list "access" "secret" }}
- name: {{ last $ }}_{{ upper $part }}_KEY
  valueFrom:
    secretKeyRef:
      name: {{ ($root.Values.backup).existingSecret | default (include "vitrine.secretName" (list $root "s3")) }}
      key: backup-{{ $part }}-key
      optional: true
{{- end }}
{{- end -}}

{{- define "vitrine.photoMount" -}}
- name: photos
  mountPath: /photos
  readOnly: true
  {{- with .Values.photos.subPath }}
  subPath: {{ quote . }}
  {{- end }}
{{- end -}}

{{- define "vitrine.photoVolume" -}}
- name: photos
  persistentVolumeClaim:
    claimName: {{ include "vitrine.photoClaim" . }}
    readOnly: true
{{- end -}}

{{/* The operator's ConfigMap of "appearance" or "authorities", if there is one, in the folder of that name. */}}
{{- define "vitrine.configMapMount" -}}
{{- if (get (first .).Values (last .)).existingConfigMap -}}
- { name: {{ last . }}, mountPath: /{{ last . }}, readOnly: true }
{{- end -}}
{{- end -}}

{{- define "vitrine.configMapVolume" -}}
{{- with (get (first .).Values (last .)).existingConfigMap -}}
- { name: {{ last $ }}, configMap: { name: {{ quote . }} } }
{{- end -}}
{{- end -}}

{{/*
A container that ends once a page holds a text. Takes root, name, url and text. It keeps trying, because some
networks, such as that of k3s, admit a new pod to a NetworkPolicy only seconds after it starts.
*/}}
{{- define "vitrine.pageCheck" -}}
- name: {{ .name }}
  {{- include "vitrine.image" .root | nindent 2 }}
  command:
    - node
    - --input-type=module
    - --eval
    - |
      const [url, text] = process.argv.slice(1);
      for (let tries = 1; ; tries += 1) {
        try {
          const response = await fetch(url, { signal: AbortSignal.timeout(10000) });
          if (response.ok && (await response.text()).includes(text)) break;
          throw new Error(`${url} answered with status ${response.status}.`);
        } catch (error) {
          if (tries === 15) throw error;
          await new Promise((resolve) => setTimeout(resolve, 2000));
        }
      }
      console.log(`${url} is served.`);
    - {{ quote .url }}
    - {{ quote .text }}
  {{- include "vitrine.commandResources" . | nindent 2 }}
  {{- include "vitrine.hardened" . | nindent 2 }}
{{- end -}}

{{/* A Deployment down to the start of its pod's spec. Takes root, name, own, user and groups. */}}
{{- define "vitrine.deployment" -}}
{{- $self := list .root .name -}}
{{- $values := .root.Values -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  {{- if not .own.autoscaling }}
  replicas: {{ .own.replicas }}
  {{- end }}
  minReadySeconds: {{ .own.minReadySeconds }}
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels:
      {{- include "vitrine.selector" $self | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "vitrine.selector" $self | fromYaml) .own.podLabels | toYaml | nindent 8 }}
      annotations:
        {{- $given := list $values.oidc.clientSecret $values.mongodb.url $values.nats.url $values.s3.photos $values.s3.cache }}
        {{- if eq .name "mail" }}{{ $given = append $given $values.mail.smtpUrl }}{{ end }}
        checksum/settings: {{ list (include "vitrine.settings" .root) $given | toJson | sha256sum | quote }}
        {{- include "vitrine.restartWithSecrets" (list .root "") | nindent 8 }}
        {{- with .own.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "vitrine.pod" . | nindent 6 }}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "vitrine.selector" $self | nindent 14 }}
{{- end -}}
