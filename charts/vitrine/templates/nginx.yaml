{{- $self := list . "nginx" }}
{{- $own := include "vitrine.workload" $self | fromYaml }}
{{- $mountsPhotos := include "vitrine.photoClaim" . }}
{{- $inside := eq .Values.service.type "ClusterIP" }}
{{- $trusted := .Values.trustedProxies | default ($inside | ternary .Values.podNetworks list) }}
{{- include "vitrine.deployment" (dict "root" . "name" "nginx" "own" $own "user" 101 "groups" (and $mountsPhotos .Values.photos.supplementalGroups)) }}
      terminationGracePeriodSeconds: {{ add $own.shutdownDelaySeconds $own.shutdownGraceSeconds }}
      initContainers:
        - name: configure
          {{- include "vitrine.image" . | nindent 10 }}
          args:
            - nginx-config
            - --listen=0.0.0.0:8080
            - --gateway={{ include "vitrine.name" (list . "gateway") }}:8080
            - --dir=/nginx
            - --output=/nginx/nginx.conf
            - --stdout-logs
            {{- with $trusted }}
            - --trust={{ join "," . }}
            {{- end }}
            {{- /* For an S3 server outside, whose addresses change. Names without a dot are resolved once. */}}
            - --resolver=system
          envFrom:
            - configMapRef:
                name: {{ include "vitrine.name" (list . "settings") }}
          env:
            {{- include "vitrine.secretEnv" (list . "GALLERY_INTERNAL_TOKEN" "tokens" "internal-token") | nindent 12 }}
            {{- with $own.env }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          {{- include "vitrine.commandResources" . | nindent 10 }}
          {{- include "vitrine.hardened" . | nindent 10 }}
          volumeMounts:
            - { name: nginx, mountPath: /nginx }
            {{- include "vitrine.configMapMount" (list . "authorities") | nindent 12 }}
            {{- with $own.volumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      containers:
        - name: nginx
          image: {{ quote .Values.nginx.image }}
          command: [nginx, -e, stderr, -c, /nginx/nginx.conf, -g, "daemon off;"]
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /nginx-healthz, port: http }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /nginx-healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /nginx-healthz, port: http }
            periodSeconds: 5
            timeoutSeconds: 4
          {{- /* The image's stop signal then lets the requests in hand finish. */}}
          lifecycle:
            preStop:
              exec:
                command: [sleep, {{ quote $own.shutdownDelaySeconds }}]
          {{- include "vitrine.resources" $own | nindent 10 }}
          {{- include "vitrine.hardened" . | nindent 10 }}
          volumeMounts:
            - { name: nginx, mountPath: /nginx }
            {{- if $mountsPhotos }}
            {{- include "vitrine.photoMount" . | nindent 12 }}
            {{- end }}
            {{- with $own.volumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        {{- /* nginx keeps up to 1 GB of renditions here. */}}
        - { name: nginx, emptyDir: { sizeLimit: 2Gi } }
        {{- if $mountsPhotos }}
        {{- include "vitrine.photoVolume" . | nindent 8 }}
        {{- end }}
        {{- include "vitrine.configMapVolume" (list . "authorities") | nindent 8 }}
        {{- with $own.volumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "vitrine.metadata" $self | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  {{- if not $inside }}
  {{- /* Keeps the visitor's own address. */}}
  externalTrafficPolicy: Local
  {{- end }}
  {{- with .Values.service.loadBalancerSourceRanges }}
  loadBalancerSourceRanges: {{ toJson . }}
  {{- end }}
  selector:
    {{- include "vitrine.selector" $self | nindent 4 }}
  ports:
    - { name: http, port: {{ .Values.service.port }}, targetPort: http }
