{{- if .Values.s3.enabled }}
{{- include "vitrine.server" (dict "root" . "name" "s3" "user" 1000 "port" 8333 "probe" "httpGet: { path: /healthz, port: 8333 }" "files" "files/{seaweedfs.sh,s3-front.conf}") }}
          command: [sh, /files/seaweedfs.sh]
          env:
            - { name: HOME, value: /tmp }
            - { name: PHOTO_BUCKET, value: {{ quote .Values.s3.photos.bucket }} }
            - { name: CACHE_BUCKET, value: {{ quote .Values.s3.cache.bucket }} }
            {{- range $identity := list "photo" "cache" "upload" }}
            {{- range $part := list "access" "secret" }}
            {{- include "vitrine.secretEnv" (list $ (printf "%s_%s_KEY" $identity $part | upper) "s3" (printf "%s-%s-key" $identity $part)) | nindent 12 }}
            {{- end }}
            {{- end }}
            {{- with include "vitrine.backup" . | fromYaml }}
            {{- if .bundled }}
            - { name: BACKUP_BUCKET, value: {{ quote .bucket }} }
            {{- include "vitrine.backupKeys" (list $ "BACKUP") | trim | nindent 12 }}
            {{- end }}
            {{- end }}
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: sockets, mountPath: /sockets }
            - { name: files, mountPath: /files, readOnly: true }
            - { name: tmp, mountPath: /tmp }
        - name: front
          image: {{ quote .Values.nginx.image }}
          command: [nginx, -e, stderr, -c, /files/s3-front.conf, -g, "daemon off;"]
          ports:
            - containerPort: 8333
          livenessProbe:
            tcpSocket: { port: 8333 }
            failureThreshold: 6
          {{- include "vitrine.commandResources" . | nindent 10 }}
          {{- include "vitrine.hardened" . | nindent 10 }}
          volumeMounts:
            - { name: sockets, mountPath: /sockets }
            - { name: files, mountPath: /files, readOnly: true }
            - { name: tmp, mountPath: /tmp }
{{- end }}
