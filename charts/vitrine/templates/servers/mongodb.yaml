{{- if .Values.mongodb.enabled }}
{{- /* While the image makes its users it listens on loopback only, so an open port means that it is ready. */}}
{{- include "vitrine.server" (dict "root" . "name" "mongodb" "user" 999 "port" 27017 "probe" "tcpSocket: { port: 27017 }" "files" "files/mongodb-user.js") }}
          args: [mongod, --auth, --bind_ip_all, --quiet]
          ports:
            - containerPort: 27017
          env:
            - { name: HOME, value: /tmp }
            - { name: MONGO_INITDB_ROOT_USERNAME, value: root }
            {{- include "vitrine.secretEnv" (list . "MONGO_INITDB_ROOT_PASSWORD" "mongodb" "root-password") | nindent 12 }}
            {{- include "vitrine.secretEnv" (list . "PASSWORD" "mongodb" "password") | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /data/db }
            - { name: files, mountPath: /docker-entrypoint-initdb.d, readOnly: true }
            - { name: tmp, mountPath: /tmp }
{{- end }}
