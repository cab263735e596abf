apiVersion: v1
kind: Pod
metadata:
  {{- include "vitrine.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "vitrine.pod" (dict "root" . "user" 1000 "own" .Values.workloadDefaults) | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: test
      {{- include "vitrine.image" . | nindent 6 }}
      command:
        - node
        - --input-type=module
        - --eval
        {{- /* The front page needs nginx, a gateway, access, catalog and the database. A new pod's NetworkPolicy may lag. */}}
        - |
          for (let tries = 1; ; tries += 1) {
            try {
              const response = await fetch(process.argv[1], { signal: AbortSignal.timeout(10000) });
              if (response.ok && (await response.text()).includes('<main')) break;
              throw new Error(`The front page answered with status ${response.status}.`);
            } catch (error) {
              if (tries === 5) throw error;
              await new Promise((resolve) => setTimeout(resolve, 2000));
            }
          }
          console.log('The front page is served.');
        - http://{{ include "vitrine.name" (list . "nginx") }}:{{ .Values.service.port }}{{ include "vitrine.path" . }}/
      {{- include "vitrine.commandResources" . | nindent 6 }}
      {{- include "vitrine.hardened" . | nindent 6 }}
