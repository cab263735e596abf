import { download, unzip } from '../../support/downloads.js';
import { linkedIds } from '../../support/myks.js';
import { holdsPosition } from './library.js';
import { viewOf } from './rules.js';

export const PHOTO_ROUTES = 'photo|original|video|resized/\\w+';
export const idsOf = (items) => items.map(({ id }) => id);
export const sortedIds = (items) => idsOf(items).sort();

/** The texts that would tell a viewer of something that is not theirs. */
function secretsOf({ albums, collections, photos }, { open, known, seen, located }) {
  const others = (all, own) => all.filter((each) => !own.includes(each));
  return [
    ...others(albums, open).flatMap(({ name, id, year }) => [name, `/album/${id}/`, `/year/${year}/`]),
    ...others(collections, known).flatMap(({ name, description, id }) => [
      name,
      description,
      `/collection/${id}/`,
    ]),
    ...others(photos, seen).map(({ word }) => word),
    ...others(photos, located).flatMap(({ town, latitude }) => [town, String(latitude)]),
  ];
}

/** Which form of a photo's original some bytes are. */
export function formOf(bytes, photo) {
  if (bytes.equals(photo.bytes)) return 'whole';
  return bytes.length === photo.bytes.length && !holdsPosition(bytes, photo) ? 'cleaned' : 'other bytes';
}

/** What the rules give a viewer, and ways to ask the gallery. No answer may tell of anything else. */
export function visitAs(library, viewer) {
  const { visitor } = viewer;
  const view = viewOf(library, viewer);
  const secrets = secretsOf(library, view);

  /** Jest would not say which request it was. */
  const agree = (path, actual, expected) => expect([path, actual]).toEqual([path, expected]);

  function keepsSecrets(path, text) {
    agree(
      path,
      secrets.filter((secret) => text.includes(secret)),
      [],
    );
    agree(
      path,
      linkedIds(text, PHOTO_ROUTES).filter((id) => !idsOf(view.seen).includes(id)),
      [],
    );
  }

  async function ask(path, status) {
    const answer = await download(visitor, path, {}, { redirect: 'manual' });
    agree(path, answer.status, status);
    return answer;
  }

  async function page(path) {
    const text = String((await ask(path, 200)).body);
    keepsSecrets(path, text);
    return text;
  }

  return {
    ...library,
    ...view,
    ...{ visitor, agree, keepsSecrets, ask, page },
    api: async (path) => JSON.parse(await page(`/api/v1${path}`)),
    /** Holds the albums, collections or photos that a page links to against a list, in order. */
    links: async (path, route, expected) => agree(path, linkedIds(await page(path), route), idsOf(expected)),
    unknown: (...paths) => Promise.all(paths.map((path) => ask(path, 404))),
    /** The archive has those of these photos that the viewer may download, each at `pathOf(photo)`. */
    async archive(path, photos, pathOf) {
      const owed = photos.filter((photo) => view.rights(photo).original !== 'none');
      const { body, headers } = await ask(path, owed.length > 0 ? 200 : 404);
      if (owed.length === 0) return;
      keepsSecrets(path, JSON.stringify(headers) + body.toString('latin1'));
      const files = unzip(body);
      agree(path, Object.keys(files).sort(), owed.map(pathOf).sort());
      agree(
        path,
        owed.map((photo) => formOf(files[pathOf(photo)], photo)),
        owed.map((photo) => view.rights(photo).original),
      );
    },
  };
}
