import { parsed } from '../settings/setting.js';

export const databaseSettings = {
  GALLERY_MONGODB_URL: {
    ...parsed(
      'a mongodb:// or mongodb+srv:// address',
      (value) => (/^mongodb(\+srv)?:\/\/\S+$/.test(value.trim()) ? value.trim() : undefined),
      'The MongoDB database, with its name in the path (`vitrine` if there is none). Unset: SQLite in the data folder.',
    ),
    secret: true,
  },
};

/** Where catalog and access keep their data. Each has its own file, or its own collections. */
export type DatabaseLocation = { kind: 'sqlite'; folder: string } | { kind: 'mongodb'; url: string };
