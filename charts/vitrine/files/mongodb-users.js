/* global db */
// mongodb.sh runs this at every start. mongosh waits for each command by itself, and fails if one does.
for (const [database, user, pwd, role] of [
  ['admin', 'root', process.env.ROOT_PASSWORD, 'root'],
  ['vitrine', 'vitrine', process.env.PASSWORD, 'readWrite'],
]) {
  const own = db.getSiblingDB(database);
  if (own.getUser(user)) own.changeUserPassword(user, pwd);
  else own.createUser({ user, pwd, roles: [role] });
}
