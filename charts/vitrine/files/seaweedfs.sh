# Starts SeaweedFS with its buckets. All of it listens on loopback, because every port but S3's is open to
# anyone who reaches it. s3-front.conf passes S3 on, from a socket in a folder that the two share.
set -eu

identity() {
  printf '{"name": "%s", "credentials": [{"accessKey": "%s", "secretKey": "%s"}], "actions": [%s]}' "$@"
}
may() {
  bucket=$1
  shift
  printf "\"%s:$bucket\"\n" "$@" | paste -s -d , -
}
backup=
if [ -n "${BACKUP_ACCESS_KEY:-}" ] && [ -n "${BACKUP_SECRET_KEY:-}" ]; then
  backup="$(identity backup "$BACKUP_ACCESS_KEY" "$BACKUP_SECRET_KEY" "$(may "$BACKUP_BUCKET" Read List Write)"),"
fi
cat >/tmp/identities.json <<END
{"identities": [
  $backup
  $(identity photo "$PHOTO_ACCESS_KEY" "$PHOTO_SECRET_KEY" "$(may "$PHOTO_BUCKET" Read List)"),
  $(identity upload "$UPLOAD_ACCESS_KEY" "$UPLOAD_SECRET_KEY" "$(may "$PHOTO_BUCKET" Read List Write)"),
  $(identity cache "$CACHE_ACCESS_KEY" "$CACHE_SECRET_KEY" "$(may "$CACHE_BUCKET" Read List Write)")
]}
END

ask() {
  echo "$1" | timeout 20 weed -logtostderr shell -master=127.0.0.1:9330.9331 -filer=127.0.0.1:9334.9335 2>/dev/null
}
for bucket in "$PHOTO_BUCKET" "$CACHE_BUCKET" ${BACKUP_BUCKET:-}; do
  until buckets=$(ask s3.bucket.list) && echo "$buckets" | awk '{ print $1 }' | grep -qxF "$bucket"; do
    ask "s3.bucket.create -name $bucket" || sleep 1
  done
done &

# nginx may run as another user. The socket asks for the same keys as S3's port.
rm -f /sockets/s3.sock
until chmod 666 /sockets/s3.sock 2>/dev/null; do sleep 1; done &

# Without -logtostderr, the log would also pile up in /tmp.
exec weed -logtostderr server -dir=/data -ip=127.0.0.1 -ip.bind=127.0.0.1 \
  -master.telemetry=false -master.volumeSizeLimitMB=256 -master.port=9330 -master.port.grpc=9331 \
  -volume.max=0 -volume.preStopSeconds=1 -volume.port=9332 -volume.port.grpc=9333 \
  -filer.port=9334 -filer.port.grpc=9335 \
  -s3 -s3.port=9336 -s3.port.grpc=9337 -s3.port.iceberg=0 -s3.port.lance=0 \
  -s3.localSocket=/sockets/s3.sock -s3.config=/tmp/identities.json -s3.iam=false -s3.autoCreateBucket=false
