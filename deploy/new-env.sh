#!/bin/sh
# Writes the .env file of compose.yaml, with new secrets. It never replaces one: the data needs the old secrets.
set -euC
umask 077
for name in INTERNAL_TOKEN API_TOKEN MONGODB_PASSWORD MONGODB_ROOT_PASSWORD NATS_PASSWORD \
  PHOTO_SECRET_KEY CACHE_SECRET_KEY UPLOAD_SECRET_KEY; do
  echo "$name=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')"
done >"$(dirname "$0")/.env"
