{{- /* Fills in the generated keys that secrets.yaml left out. Pods that need one wait for it. */}}
{{- define "vitrine.secretsPod" -}}
{{- $self := list . "secrets" -}}
{{- $account := "/var/run/secrets/kubernetes.io/serviceaccount" -}}
{{- $own := deepCopy .Values.workloadDefaults -}}
{{- $_ := set $own "serviceAccountName" (include "vitrine.name" $self) -}}
{{- $_ := set $own "automountServiceAccountToken" true -}}
metadata:
  labels:
    {{- include "vitrine.selector" $self | nindent 4 }}
spec:
  {{- include "vitrine.pod" (dict "root" . "user" 1000 "own" $own) | nindent 2 }}
  restartPolicy: OnFailure
  containers:
    - name: secrets
      {{- include "vitrine.image" . | nindent 6 }}
      command: [node, --input-type=module, --eval, {{ .Files.Get "files/fill-secrets.js" | toJson }}]
      env:
        - { name: WANTED, value: {{ include "vitrine.generatedKeys" . | toJson }} }
        - { name: ACCOUNT, value: {{ $account }} }
        - { name: NODE_EXTRA_CA_CERTS, value: {{ $account }}/ca.crt }
      {{- include "vitrine.commandResources" . | nindent 6 }}
      {{- include "vitrine.hardened" . | nindent 6 }}
{{- end -}}

{{- $generated := include "vitrine.generatedKeys" . | fromJson }}
{{- if and $generated (include "vitrine.secretsInCluster" .) }}
{{- $self := list . "secrets" }}
{{- $name := include "vitrine.name" $self }}
{{- $pod := include "vitrine.secretsPod" . }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
automountServiceAccountToken: false
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
rules:
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: {{ keys $generated | sortAlpha | toJson }}
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ quote .Release.Namespace }} }
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- /* A Job's pod cannot be changed, so another pod gets another name. */}}
  name: {{ $name }}-{{ sha256sum $pod | trunc 8 }}
  {{- omit (include "vitrine.metadata" $self | fromYaml) "name" | toYaml | nindent 2 }}
  annotations:
    argocd.argoproj.io/hook: Sync
    argocd.argoproj.io/hook-delete-policy: BeforeHookCreation,HookSucceeded
spec:
  backoffLimit: 10
  ttlSecondsAfterFinished: 600
  template:
    {{- $pod | nindent 4 }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "vitrine.selector" $self | nindent 6 }}
  policyTypes: [Ingress, Egress]
  {{- /* The API server's address and port differ from cluster to cluster. */}}
  egress: [{}]
{{- end }}
{{- end }}
