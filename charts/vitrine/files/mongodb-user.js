/* global db */
// The mongo image runs this once, on an empty data folder.
db.getSiblingDB('vitrine').createUser({ user: 'vitrine', pwd: process.env.PASSWORD, roles: ['readWrite'] });
