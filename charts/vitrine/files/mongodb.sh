# Starts MongoDB, after giving its two users the passwords in ROOT_PASSWORD and PASSWORD. The image's own script
# does so only on an empty data folder, so a start that was interrupted, or a new password, locked the database.
set -eu

# This server takes no credentials, so it listens on loopback only, and on a port that no probe asks.
mongod --dbpath /data/db --bind_ip 127.0.0.1 --port 27018 --nounixsocket --quiet &
server=$!
trap 'kill $server; wait; exit 1' TERM INT
until mongosh --quiet --host 127.0.0.1 --port 27018 --file /files/mongodb-users.js; do
  # Ends this script if the server has ended.
  kill -0 $server
  sleep 1
done
kill $server
wait $server

exec mongod --dbpath /data/db --bind_ip 0.0.0.0 --port 27017 --nounixsocket --quiet --auth
