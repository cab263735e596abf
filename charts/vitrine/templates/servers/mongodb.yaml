{{- if .Values.mongodb.enabled }}
{{- /* The port opens only once the users are made, so an open port means that it is ready. */}}
{{- include "vitrine.server" (dict "root" . "name" "mongodb" "user" 999 "port" 27017 "probe" "tcpSocket: { port: 27017 }" "files" "files/{mongodb.sh,mongodb-users.js}") }}
          command: [sh, /files/mongodb.sh]
          ports:
            - containerPort: 27017
          env:
            - { name: HOME, value: /tmp }
            {{- include "vitrine.secretEnv" (list . "ROOT_PASSWORD" "mongodb" "root-password") | nindent 12 }}
            {{- include "vitrine.secretEnv" (list . "PASSWORD" "mongodb" "password") | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /data/db }
            - { name: files, mountPath: /files, readOnly: true }
            - { name: tmp, mountPath: /tmp }
{{- end }}
