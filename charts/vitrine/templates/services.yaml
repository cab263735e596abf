{{- range $name, $storages := include "vitrine.services" . | fromYaml }}
{{- $self := list $ $name }}
{{- $own := include "vitrine.workload" $self | fromYaml }}
{{- $mountsPhotos := and (has "photo" $storages) (include "vitrine.photoClaim" $) }}
{{- if and $storages $.Values.s3.roleArn (not $own.serviceAccountName) }}
{{- $_ := set $own "serviceAccountName" (include "vitrine.name" (list $ "storage")) }}
{{- end }}
{{- $configMaps := ternary (list "appearance" "authorities") (list "authorities") (eq $name "gateway") }}
{{- $pod := dict "root" $ "name" $name "own" $own "user" 1000 "groups" (and $mountsPhotos $.Values.photos.supplementalGroups) }}
---
{{ include "vitrine.deployment" $pod }}
      {{- /* Calls drain first, and then the service's own work. */}}
      terminationGracePeriodSeconds: {{ add $own.shutdownDelaySeconds (mul 2 $own.shutdownGraceSeconds) 10 }}
      containers:
        - name: {{ $name }}
          {{- include "vitrine.image" $ | nindent 10 }}
          args: [service, {{ $name }}]
          envFrom:
            - configMapRef:
                name: {{ include "vitrine.name" (list $ "settings") }}
          env:
            {{- include "vitrine.serviceEnv" $pod | nindent 12 }}
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: ops, containerPort: 9090 }
            {{- if eq $name "gateway" }}
            - { name: http, containerPort: 8080 }
            {{- else if eq $name "export" }}
            - { name: archives, containerPort: 8081 }
            {{- end }}
          {{- /* /healthz depends on nothing outside the process, so an outage elsewhere restarts nothing. */}}
          startupProbe:
            httpGet: { path: /healthz, port: ops }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /healthz, port: ops }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: ops }
            periodSeconds: 5
            timeoutSeconds: 4
          {{- include "vitrine.resources" $own | nindent 10 }}
          {{- include "vitrine.hardened" $ | nindent 10 }}
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
            {{- if $mountsPhotos }}
            {{- include "vitrine.photoMount" $ | nindent 12 }}
            {{- end }}
            {{- if $.Values.grpcTls.existingSecret }}
            - { name: grpc-tls, mountPath: /grpc-tls, readOnly: true }
            {{- end }}
            {{- range $configMaps }}
            {{- include "vitrine.configMapMount" (list $ .) | nindent 12 }}
            {{- end }}
            {{- with $own.volumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - { name: tmp, emptyDir: {} }
        {{- if $mountsPhotos }}
        {{- include "vitrine.photoVolume" $ | nindent 8 }}
        {{- end }}
        {{- with $.Values.grpcTls.existingSecret }}
        - { name: grpc-tls, secret: { secretName: {{ quote . }} } }
        {{- end }}
        {{- range $configMaps }}
        {{- include "vitrine.configMapVolume" (list $ .) | nindent 8 }}
        {{- end }}
        {{- with $own.volumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
spec:
  selector:
    {{- include "vitrine.selector" $self | nindent 4 }}
  {{- if eq $name "gateway" }}
  ports:
    - { name: http, port: 8080, targetPort: http }
  {{- else }}
  {{- /* Headless, because gRPC balances over the addresses that it is given. */}}
  clusterIP: None
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
  {{- end }}
    - { name: ops, port: 9090, targetPort: ops }
{{- end }}

{{- with .Values.s3.roleArn }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "vitrine.metadata" (list $ "storage") | nindent 2 }}
  annotations:
    eks.amazonaws.com/role-arn: {{ quote . }}
automountServiceAccountToken: false
{{- end }}
