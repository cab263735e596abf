import type { ImportPlan } from '../../gateway/transfer/import-plan.js';
import { readAccounts } from './accounts.js';
import { badDump, readRows, type Reference } from './rows.js';

type Album = ImportPlan['albums'][number];
type Photo = Album['photos'][number];

function add<T>(items: Map<number, T>, kind: string, id: number, item: T): void {
  if (items.has(id)) throw badDump(`${kind} ${id} is in it twice`);
  items.set(id, item);
}

function find<T>(items: Map<number, T>, kind: string, id: number, owner: string): T {
  const item = items.get(id);
  if (!item) throw badDump(`${owner} belongs to ${kind} ${id}, which is not in it`);
  return item;
}

/** Reads the JSON of `manage.py dumpdata` into what the gallery imports, or refuses it with the cause. */
export function readDump(text: string): ImportPlan {
  const rows = readRows(text);
  const { users, groups, userNames, groupNames } = readAccounts(rows);
  if (rows['gallery.album'].length === 0) throw badDump('it holds no album (dump both auth and gallery)');

  const albums = new Map<number, Album>();
  for (const { pk: id, fields } of rows['gallery.album']) {
    const { dirpath: path, category, name, date } = fields;
    add(albums, 'album', id, { id, path, category, name, date, photos: [] });
  }
  const photos = new Map<number, Photo>();
  for (const { pk: id, fields } of rows['gallery.photo']) {
    const photo = { id, filename: fields.filename };
    add(photos, 'photo', id, photo);
    find(albums, 'album', fields.album, `photo ${id}`).photos.push(photo);
  }

  function setPolicy(
    kind: string,
    item: Album | Photo,
    fields: { public: boolean; users: Reference[]; groups: Reference[]; inherit?: boolean },
  ): void {
    if (item.policy) throw badDump(`${kind} ${item.id} has two policies`);
    const owner = `the policy of ${kind} ${item.id}`;
    const { public: isPublic, inherit } = fields;
    item.policy = {
      public: isPublic,
      users: userNames(fields.users, owner),
      groups: groupNames(fields.groups, owner),
      inherit,
    };
  }
  for (const { pk, fields } of rows['gallery.albumaccesspolicy']) {
    setPolicy('album', find(albums, 'album', fields.album, `album policy ${pk}`), fields);
  }
  for (const { pk, fields } of rows['gallery.photoaccesspolicy']) {
    setPolicy('photo', find(photos, 'photo', fields.photo, `photo policy ${pk}`), fields);
  }
  return { users, groups, albums: [...albums.values()] };
}
