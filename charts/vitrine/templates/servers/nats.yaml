{{- if .Values.nats.enabled }}
{{- include "vitrine.server" (dict "root" . "name" "nats" "user" 1000 "port" 4222 "probe" "tcpSocket: { port: 4222 }" "files" "files/nats.conf") }}
          command: [nats-server, --config, /files/nats.conf]
          ports:
            - containerPort: 4222
          env:
            {{- include "vitrine.secretEnv" (list . "PASSWORD" "nats" "password") | nindent 12 }}
            {{- /* NATS parses a variable as configuration, where a leading digit starts a number. */}}
            - { name: QUOTED_PASSWORD, value: '"$(PASSWORD)"' }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: files, mountPath: /files, readOnly: true }
{{- end }}
