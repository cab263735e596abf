# The gallery's host name, such as photos.example.org. Required, unless `url` is set.
host: ''
# The whole public address, where it is not https://HOST: with a path, a port or plain http.
url: ''

image:
  # Required. Built from deploy/Dockerfile.
  repository: ''
  # Empty: the chart's appVersion.
  tag: ''
  pullPolicy: IfNotPresent
# As in a pod: [{ name: registry-login }]
imagePullSecrets: []
# What every object's name starts with. Empty: the release's name, with "-vitrine" unless it holds that.
fullnameOverride: ''

# Any setting that is no secret, by its variable's name. Lists and maps are plain YAML:
#   GALLERY_TITLE: Our family
#   GALLERY_PRERENDER: [thumb]
settings: {}

appearance:
  # A ConfigMap with your logo and style sheet, and their keys in it, such as logo.svg and own.css.
  existingConfigMap: ''
  logo: ''
  stylesheet: ''

map:
  # Where visitors' browsers fetch street maps, such as https://tile.openstreetmap.org/{z}/{x}/{y}.png.
  # Empty: the built-in outline map, which asks no other site.
  tiles: ''
  # The credit that their maker asks for. Empty: OpenStreetMap's.
  attribution: ''

authorities:
  # A ConfigMap whose key `ca.crt` holds the private authorities of your own OIDC provider, S3, MongoDB or NATS.
  existingConfigMap: ''

secrets:
  # Whether a Job makes the generated passwords inside the cluster, once. Turn it on with Argo CD or `helm template`,
  # which cannot read them back: each rendering otherwise has new ones, and restarts every pod.
  # Empty: on if the cluster cannot be read and has Argo CD's API.
  inCluster:

tokens:
  # A Secret with the keys `internal-token` and `api-token`, each of 32 characters or more. Empty: generated.
  existingSecret: ''

oidc:
  # Empty: sign-in links only. Register URL/auth/callback at the provider.
  issuer: ''
  clientId: ''
  clientSecret: ''
  # A Secret with the key `client-secret`, in place of `clientSecret`.
  existingSecret: ''
  # Who is an admin: the provider's groups, and people by verified e-mail address or subject.
  adminGroups: []
  adminUsers: []

mail:
  # The sender, such as Our photos <photos@example.org>. Empty: no mail, and no mail service.
  from: ''
  # smtp://USER:PASSWORD@HOST:PORT, or smtps://
  smtpUrl: ''
  # A Secret with the key `smtp-url`, in place of `smtpUrl`.
  existingSecret: ''
  # The mail server's ports, for the NetworkPolicy, where `smtpUrl` does not show them.
  ports: [465, 587]

# Automatic backups of the decisions, without the photos, to a bucket.
backup:
  # Empty: on with the bundled S3 server and its generated keys, or with `endpoint` or `existingSecret`.
  enabled:
  intervalHours: 24
  keep: 14
  bucket: backups
  prefix: ''
  # Another S3 server than that of `s3`, so that the backups outlive the cluster. Its bucket must exist.
  endpoint: ''
  region: ''
  # A Secret with `backup-access-key` and `backup-secret-key`. Empty: the Secret of `s3`, or `s3.roleArn`.
  existingSecret: ''

scan:
  # When a CronJob scans the photos. Empty: no CronJob, and no automatic scans unless `settings` turns them on.
  schedule: '*/15 * * * *'
  # Such as Europe/Paris. Empty: the cluster's.
  timeZone: ''

# Photos come from the bucket `s3.photos`, unless one of these names a volume. It is mounted read-only.
photos:
  existingClaim: ''
  nfs:
    server: ''
    path: ''
    mountOptions: []
  # A folder within that volume.
  subPath: ''
  # Groups that may read the files. The services run as user 1000, and nginx as 101.
  supplementalGroups: []

# The ways in. Each leads to the chart's own nginx.
ingress:
  # Empty: on, unless `httpRoute` is enabled or `service.type` is not ClusterIP.
  enabled:
  # Empty: the cluster's default class.
  className: ''
  # Such as cert-manager.io/cluster-issuer.
  annotations: {}
  tls:
    # Turn it off where TLS ends before the Ingress.
    enabled: true
    # Empty: NAME-tls.
    secretName: ''
httpRoute:
  enabled: false
  # The Gateways to attach to: [{ name: public, namespace: gateways, sectionName: https }]
  parentRefs: []
  # Lifts the Gateway's time limit on a request. Turn it off for one that refuses `timeouts`, as GKE's does.
  timeouts: true
  annotations: {}
service:
  # ClusterIP, NodePort or LoadBalancer. It speaks plain HTTP.
  type: ClusterIP
  port: 80
  annotations: {}
  loadBalancerSourceRanges: []

# Leaves user and group ids to OpenShift, and allows DNS on its port 5353.
openShift: false
# For the bundled servers of a new release. With Parallel, an upgrade replaces a pod that never became ready.
# Empty: Parallel, but for Argo CD and `helm template`, which cannot tell a new release from one that is installed.
podManagementPolicy: ''

# The ranges that pods have their addresses in.
podNetworks: [10.0.0.0/8, 172.16.0.0/12, 192.168.0.0/16, 100.64.0.0/10]
# The proxies in front of nginx whose X-Forwarded-For is believed. Empty: `podNetworks` behind a ClusterIP
# Service, and none behind a NodePort or LoadBalancer. Narrow it if visitors have addresses in those ranges.
trustedProxies: []

networkPolicy:
  enabled: true
  # Who may reach nginx, as NetworkPolicy peers. Empty: anyone.
  visitorsFrom: []
  # Who may read the metrics port. Empty: pods labelled app.kubernetes.io/name=prometheus, in any namespace.
  metricsFrom: []
  # Who may reach the bundled S3 server to upload photos. `kubectl port-forward` needs no entry.
  uploadsFrom: []
  # Where your own servers and the OIDC provider are. Empty: any address, on their ports only.
  outsideTo: []

grpcTls:
  # Mutual TLS between the services: a Secret with `ca.crt`, `tls.crt` and `tls.key`, as cert-manager writes it.
  existingSecret: ''
  # The DNS name in that certificate.
  serverName: vitrine

monitoring:
  # These two need the Prometheus Operator. `labels` are those that your Prometheus selects.
  serviceMonitor:
    enabled: false
    labels: {}
  rules:
    enabled: false
    labels: {}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard:
    enabled: false
    labels:
      grafana_dashboard: '1'

# What each entry of `workloads` starts from. A key that the entry has replaces the same key here.
workloadDefaults:
  replicas: 1
  # With { maxReplicas: 6, cpuPercent: 70 }, an autoscaler runs between `replicas` and that many.
  autoscaling: {}
  resources:
    requests: { cpu: 50m, memory: 192Mi }
    limits: { memory: 768Mi }
  # The ephemeral storage to request, unless `resources` names it. Empty: none.
  scratch: ''
  # How long a new pod is ready before an old one goes. Callers find it by DNS, whose answers may be 30 s old.
  minReadySeconds: 30
  # How long a stopping pod goes on serving while traffic moves away, and then how long work in hand may take.
  shutdownDelaySeconds: 5
  shutdownGraceSeconds: 20
  # As in a pod or a container.
  env: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ''
  serviceAccountName: ''
  automountServiceAccountToken: false
  # More NetworkPolicy egress rules.
  egress: []

workloads:
  nginx:
    replicas: 2
    # Its cache of renditions.
    scratch: 2Gi
    minReadySeconds: 5
    shutdownGraceSeconds: 120
    resources:
      requests: { cpu: 50m, memory: 64Mi }
      limits: { memory: 512Mi }
  gateway:
    replicas: 2
    # A backup of up to 1 GiB, while it is restored.
    scratch: 2Gi
    minReadySeconds: 5
  access:
    replicas: 2
  catalog:
    replicas: 2
  scanner: {}
  resizer:
    # A video and its conversion.
    scratch: 4Gi
    resources:
      requests: { cpu: 500m, memory: 512Mi }
      limits: { cpu: 2, memory: 2Gi }
  export:
    shutdownGraceSeconds: 120
  mail: {}

nginx:
  image: docker.io/nginxinc/nginx-unprivileged:1.30.4-alpine

mongodb:
  # false: use your own, named by `url` or by the key `url` of `existingSecret`.
  enabled: true
  url: ''
  # For the bundled server it has the keys `password` and `root-password`, in letters and digits. Empty: generated.
  existingSecret: ''
  # The ports of your own server, for the NetworkPolicy, where `url` does not show them.
  ports: [27017]
  image: docker.io/library/mongo:7.0.41
  storage: { size: 8Gi, className: '' }
  resources:
    requests: { cpu: 100m, memory: 512Mi }
    limits: { memory: 2Gi }
  nodeSelector: {}
  tolerations: []
  affinity: {}

nats:
  # false: use your own, with JetStream, named by `url` or by the key `url` of `existingSecret`.
  enabled: true
  url: ''
  # For the bundled server it has the key `password`, in letters and digits. Empty: generated.
  existingSecret: ''
  ports: [4222]
  image: docker.io/library/nats:2.14.5-alpine
  storage: { size: 2Gi, className: '' }
  resources:
    requests: { cpu: 20m, memory: 64Mi }
    limits: { memory: 512Mi }
  nodeSelector: {}
  tolerations: []
  affinity: {}

s3:
  # false: use your own, at `endpoint`. Its buckets must exist.
  enabled: true
  # nginx looks this name up without search domains, so write one inside the cluster in full.
  endpoint: ''
  region: ''
  # The keys are for your own server. Those of `photos` need only read and list.
  photos: { bucket: photos, prefix: '', accessKey: '', secretKey: '' }
  cache: { bucket: cache, prefix: '', accessKey: '', secretKey: '' }
  # A Secret with `photo-access-key`, `photo-secret-key`, `cache-access-key` and `cache-secret-key`, and for the
  # bundled server also `upload-access-key` and `upload-secret-key`. Empty: generated, or the keys above.
  existingSecret: ''
  # In place of keys, on EKS: the IAM role for the services that use the buckets (IRSA).
  roleArn: ''
  image: docker.io/chrislusf/seaweedfs:4.48
  storage: { size: 100Gi, className: '' }
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 2Gi }
  nodeSelector: {}
  tolerations: []
  affinity: {}
