import type { DatabaseLocation } from '../../platform/database/settings.js';
import type { CatalogStore } from './store.js';

export async function openCatalogStore(database: DatabaseLocation): Promise<CatalogStore> {
  return database.kind === 'sqlite'
    ? (await import('./sqlite/index.js')).openSqliteStore(database.folder)
    : (await import('./mongodb/index.js')).openMongoStore(database.url);
}
